//! What a file of the core's blocks imports: the language, the configuration, and the usual interfaces between blocks.

pub(crate) use super::interfaces::{Fill, Rgb, Weighing, Window};
pub(crate) use super::shape::Shape;
pub(crate) use crate::config::Config;
pub(crate) use crate::hdl::prelude::*;
