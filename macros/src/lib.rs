//! `#[logic]`: rust-hdl's `#[hdl_gen]`, with a few more words. `src/hdl/words.rs` in edls says what they mean.
//!
//! rust-hdl's grammar is closed, so each word is respelled as something that it accepts.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

const WORDS: [&str; 8] = ["cat", "slice", "msb", "select", "repeat", "zeros", "ones", "sign_extend"];

/// Makes an `update` function the logic of the block that is named: `#[logic(Delay)]`.
#[proc_macro_attribute]
pub fn logic(block: TokenStream, function: TokenStream) -> TokenStream {
    let [head, attribute] = ["impl ::rust_hdl_core::logic::Logic for", "#[::rust_hdl_macros::hdl_gen]"]
        .map(|text| text.parse::<TokenStream>().expect("Rust's tokens"));
    let body = grouped(Delimiter::Brace, attribute.into_iter().chain(respell(function)), Span::call_site());
    head.into_iter().chain(block).chain([body]).collect()
}

fn respell(tokens: TokenStream) -> TokenStream {
    let mut out: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            out.push(token);
            continue;
        };
        let before =
            |back: usize| out.len().checked_sub(back).map(|at| out[at].to_string()).unwrap_or_default();
        let (name, is_method, inside) = (before(1), before(2) == ".", respell(group.stream()));
        match group.delimiter() {
            // A field is much quicker for rust-hdl to translate than a call.
            Delimiter::Parenthesis if is_method && name == "val" => {}
            Delimiter::Parenthesis if !is_method && WORDS.contains(&name.as_str()) => {
                out.extend(call(&arguments(inside), group.span()));
            }
            Delimiter::Parenthesis if !is_method && name == "packed" => {
                out.pop();
                out.extend(inside.into_iter().chain(method("to_bits", [], group.span())));
            }
            Delimiter::Bracket if name == "#" && group.stream().to_string().starts_with("doc") => {
                out.pop();
                out.extend([ident("comment", group.span()), punct('!')]);
                let text = group.stream().into_iter().last();
                out.extend([grouped(Delimiter::Parenthesis, text, group.span()), punct(';')]);
            }
            delimiter => out.push(grouped(delimiter, inside, group.span())),
        }
    }
    out.into_iter().collect()
}

/// `(a, b)` as `.replace_bit(a, more.replace_bit(b, 0))`: the one form that keeps three expressions.
fn call(arguments: &[Vec<TokenTree>], span: Span) -> [TokenTree; 3] {
    let mut inside = arguments.first().cloned().unwrap_or_default();
    inside.push(punct(','));
    match arguments {
        [] | [_] => inside.push(Literal::u32_suffixed(0).into()),
        [_, rest @ ..] => inside.extend([ident("more", span)].into_iter().chain(call(rest, span))),
    }
    method("replace_bit", inside, span)
}

fn arguments(list: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = list.into_iter().collect();
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(it) if it.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(Vec::from).collect()
}

fn method(name: &str, inside: impl IntoIterator<Item = TokenTree>, span: Span) -> [TokenTree; 3] {
    [punct('.'), ident(name, span), grouped(Delimiter::Parenthesis, inside, span)]
}

fn grouped(delimiter: Delimiter, inside: impl IntoIterator<Item = TokenTree>, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, inside.into_iter().collect());
    group.set_span(span);
    group.into()
}

fn ident(name: &str, span: Span) -> TokenTree {
    Ident::new(name, span).into()
}

fn punct(symbol: char) -> TokenTree {
    Punct::new(symbol, Spacing::Alone).into()
}
