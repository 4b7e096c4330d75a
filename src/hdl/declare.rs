//! The macros that declare blocks, bundles and states.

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

        impl Part for $name {
            fn describe(&self, name: &str, doc: &str, parent: &mut Scope) {
                let mut scope = Scope::default();
                (scope.module, scope.doc) = ($module, concat!($($doc, "\n"),*).into());
                scope.declared_in = file!();
                if let ast::Verilog::Combinatorial(logic) = self.hdl() {
                    scope.logic = logic;
                }
                self.clk.describe("clk", "Clock, rising edge.", &mut scope);
                self.rst.describe("rst", "Synchronous reset, active high.", &mut scope);
                $(self.$field.describe(
                    stringify!($field).trim_start_matches("r#"),
                    concat!($($field_doc),*),
                    &mut scope,
                );)*
                parent.children.push((name.into(), doc.into(), scope));
            }

            fn bind(&mut self, path: &str) {
                $crate::hdl::bind!(self, path: clk, rst $(, $field)*);
            }
        }
    };
}
pub(crate) use block;

/// Declares an interface: signals that are connected as one value. A field `window` with a member `low` is the
/// signal `window_low`.
///
/// The constructor's last argument makes each member, such as `input` or `output`.
macro_rules! bundle {
    (
        $(#[doc = $doc:literal])*
        $name:ident($($arg:ident: $arg_type:ty),*)
        { $($(#[doc = $member_doc:literal])* $member:ident: $type:ty = $width:expr,)* }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone)]
        pub(crate) struct $name {
            $($(#[doc = $member_doc])* pub(crate) $member: $type,)*
            // So that logic can assign the bundle whole.
            #[allow(dead_code)]
            pub(crate) next: std::marker::PhantomData<Self>,
            #[allow(dead_code)]
            pub(crate) val: std::marker::PhantomData<Self>,
            pub(crate) path: String,
        }

        impl $name {
            pub(crate) fn new($($arg: $arg_type,)* make: impl Fn(u32) -> Bus) -> Self {
                let (next, val, path) = Default::default();
                Self { $($member: make($width).retyped(),)* next, val, path }
            }
        }

        impl Part for $name {
            fn describe(&self, name: &str, doc: &str, scope: &mut Scope) {
                scope.bundles.push((name.into(), &[$(stringify!($member)),*]));
                scope.grouped(doc, |scope| {
                    $(self.$member.describe(
                        &format!("{name}_{}", stringify!($member)),
                        concat!($($member_doc),*),
                        scope,
                    );)*
                });
            }

            fn bind(&mut self, path: &str) {
                self.path = path.into();
                $(self.$member.bind(&format!("{path}_{}", stringify!($member)));)*
            }
        }

        impl Source for $name {
            fn term(&self) -> Term {
                Term::named(&self.path)
            }
        }

        impl Logic for $name {
            fn update(&mut self) {}
        }
    };
}
pub(crate) use bundle;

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
