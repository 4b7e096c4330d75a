//! Runs a zoned core against the model. `bench` plays either kind of video, `parallel` or `stream` reads the pins of
//! that video, and `judge` holds pixels and `leds` to the model.

mod bench;
mod judge;
mod leds;
mod parallel;
mod stream;
mod tlc5947;

pub(crate) use bench::ZoneBench;
