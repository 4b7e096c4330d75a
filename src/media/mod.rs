//! Pictures in and out.

mod compare;
mod input;
mod scene;
mod still;

pub(crate) use compare::comparison;
pub(crate) use input::{Inputs, Shot};
pub(crate) use scene::scene;
pub(crate) use still::{check_writable, write_image};
