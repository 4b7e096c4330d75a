//! Generates a core and runs its golden model, without the command line. A `build.rs` would write to `OUT_DIR`.
//!
//! Run it with `cargo run --example library -- DIR`.

use std::error::Error;
use std::path::Path;

use edls::{Config, Frame, Model};

/// Writes a core for a small panel, and returns the backlight that it gives a half-grey frame, from 0 to 1.
pub fn run(folder: &Path) -> Result<f64, edls::Error> {
    let config = Config::builder().set("color", "rgb565").set("resolution", "320x240").build()?;
    edls::generate(&config)?.write(folder)?;

    let (width, height) = config.frame_size();
    let grey = config.channel_bits().map(|bits| (1 << (bits - 1)) - 1);
    let mut model = Model::new(&config);
    model.settle(&Frame { width, height, pixels: vec![grey; (width * height) as usize] });
    Ok(f64::from(model.decision().backlight) / 65535.0)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).ok_or("give the folder to write")?;
    println!("A half-grey frame needs {:.0}% of the backlight", 100.0 * run(folder.as_ref())?);
    Ok(())
}
