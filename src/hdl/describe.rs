//! Declaring a block, and collecting what it declares.

use rust_hdl_core::ast::VerilogBlock;

use super::memory::Primitive;
use super::signal::Kind;
use super::word::width_of;

/// The states of a state machine: rust-hdl's spelling (`Enum$State`) and a description.
pub(crate) type States = &'static [(&'static str, &'static str)];

#[derive(Clone)]
pub(crate) struct Declaration {
    pub(super) name: String,
    pub(super) doc: String,
    pub(super) width: u32,
    pub(super) kind: Kind,
    pub(super) is_output: bool,
    pub(super) states: States,
    pub(super) setting: Option<u128>,
    /// The name by which a port connects, if not its own, and what that means.
    pub(super) net: Option<String>,
    pub(super) net_doc: Option<String>,
}

impl Declaration {
    pub(super) fn net(&self) -> &str {
        self.net.as_ref().unwrap_or(&self.name)
    }

    pub(super) fn is_port(&self) -> bool {
        self.is_output || self.kind == Kind::Input
    }
}

/// One block as it was written.
#[derive(Default)]
pub(crate) struct Scope {
    /// The module's name, without the core's prefix.
    pub(crate) module: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) logic: VerilogBlock,
    pub(crate) primitive: Option<Primitive>,
    pub(crate) signals: Vec<Declaration>,
    /// Instance name, description and block.
    pub(crate) children: Vec<(String, String, Scope)>,
}

/// Anything that can be a field of a block.
pub(crate) trait Part {
    fn describe(&self, name: &str, doc: &str, scope: &mut Scope);
}

impl<P: Part> Part for Vec<P> {
    fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
        for (index, part) in self.iter().enumerate() {
            part.describe(&format!("{name}_{index}"), doc, scope);
        }
    }
}

/// One of several blocks, chosen at run time. Its ports can only be connected by name.
impl Part for Box<dyn Part> {
    fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
        (**self).describe(name, doc, scope);
    }
}

macro_rules! number_part {
    ($($number:ty),*) => {$(
        impl Part for $number {
            fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
                let value = *self as u128;
                scope.signals.push(Declaration {
                    name: name.into(),
                    doc: doc.into(),
                    width: width_of(value),
                    kind: Kind::Number(value),
                    is_output: false,
                    states: &[],
                    setting: None,
                    net: None,
                    net_doc: None,
                });
            }
        }
    )*};
}
number_part!(bool, u32, u64, usize);

/// Declares a block: its struct, its `new`, and implicit `clk` and `rst` inputs. The doc comments
/// become the Verilog's comments.
macro_rules! block {
    (
        $(#[doc = $doc:literal])*
        $name:ident($($arg:ident: $arg_type:ty),*) as $module:literal
        $(where $($local:pat = $value:expr),+;)?
        { $($(#[doc = $field_doc:literal])* $field:ident: $type:ty = $init:expr,)* }
    ) => {
        $(#[doc = $doc])*
        pub(crate) struct $name {
            pub(crate) clk: Bit,
            pub(crate) rst: Bit,
            $($(#[doc = $field_doc])* pub(crate) $field: $type,)*
        }

        impl $name {
            pub(crate) fn new($($arg: $arg_type),*) -> Self {
                $($(let $local = $value;)+)?
                Self { clk: input(1), rst: input(1), $($field: $init,)* }
            }
        }

        impl $crate::hdl::Part for $name {
            fn describe(&self, name: &str, doc: &str, parent: &mut $crate::hdl::Scope) {
                let mut scope = $crate::hdl::Scope {
                    module: $module,
                    doc: concat!($($doc, "\n"),*),
                    ..Default::default()
                };
                if let ast::Verilog::Combinatorial(logic) = self.hdl() {
                    scope.logic = logic;
                }
                self.clk.describe("clk", "Clock, rising edge.", &mut scope);
                self.rst.describe("rst", "Synchronous reset, active high.", &mut scope);
                $(self.$field.describe(stringify!($field), concat!($($field_doc),*), &mut scope);)*
                parent.children.push((name.into(), doc.into(), scope));
            }
        }
    };
}
pub(crate) use block;

/// Declares the states of a state machine. The first is the state after reset.
macro_rules! states {
    ($name:ident { $(#[doc = $first_doc:literal])* $first:ident, $($(#[doc = $doc:literal])* $state:ident,)* }) => {
        #[derive(Clone, Copy, Default, PartialEq)]
        pub(crate) enum $name {
            $(#[doc = $first_doc])*
            #[default]
            $first,
            $($(#[doc = $doc])* $state,)*
        }

        impl $crate::hdl::Value for $name {
            const STATES: &'static [(&'static str, &'static str)] = &[
                (concat!(stringify!($name), "$", stringify!($first)), concat!($($first_doc),*)),
                $((concat!(stringify!($name), "$", stringify!($state)), concat!($($doc),*)),)*
            ];
        }
    };
}
pub(crate) use states;
