//! Two and four pixels a clock. The model knows nothing of lanes, so agreeing with it is agreeing with one lane.

use anyhow::{Context, Result};

use super::frames;
use super::rig::{Rig, SIDE, config, frame, show};
use crate::emit;
use crate::sim::Raster;

const CORES: [&str; 5] = [
    "pixels-per-clock=4; resolution='32x32'",
    "pixels-per-clock=2; resolution='34x31'; preset='paper'",
    "pixels-per-clock=4; resolution='44x25'; color='rgb121212'; d=3; max-gain=8",
    "pixels-per-clock=2; resolution='32x32'; color='rgb565'; d=3; modes='dls,cbcs,hebs,equalize,quality'; psnr=25; max-gain=8",
    "pixels-per-clock=4; resolution='32x32'; d=2; modes='cbcs,hebs,quality'; mode='cbcs'; memory='distributed'",
];

#[test]
fn lanes_give_the_results_of_one() -> Result<()> {
    for (index, options) in CORES.iter().enumerate() {
        let rig = Rig::new(options)?;
        any_frames(&rig).context(options)?;
        if index < 3 {
            frames::black_and_white(&rig).context(options)?;
            frames::budget_and_one_pixel_more(&rig).context(options)?;
            frames::full_size_frames(&rig).context(options)?;
        }
    }
    Ok(())
}

#[test]
fn a_reset_leaves_nothing_in_the_lanes_sum() -> Result<()> {
    for lanes in [2, 4] {
        let rig =
            Rig::new(&format!("pixels-per-clock={lanes}; smoothing='scene'; hold=1; resolution='32x32'"))?;
        rig.run(|bench, _| {
            bench.pixels(&rig.flat(rig.white()).pixels)?;
            bench.start()?;
            // The white pixel goes and the scene stays, unless the first mean had more white in it.
            show(bench, &frame(20, 1, |at| [if at == 0 { 255 } else { 160 }; 3]))?;
            (0..5).try_for_each(|_| show(bench, &frame(20, 1, |_| [160; 3])))
        })?;
    }
    Ok(())
}

/// From one clock of pixels to one clock too many, with the frame's end right behind the last pixel.
fn any_frames(rig: &Rig) -> Result<()> {
    let (lanes, most) = (rig.config.pixels_per_clock, rig.config.resolution.pixels());
    rig.run_with(Raster { front_porch: 0, ..Raster::default() }, |bench, _| {
        for (seed, width) in (0..).zip([lanes, 2 * lanes, 64, most, most + lanes, 4 * most, 12, 200]) {
            show(bench, &rig.noise(width, 1, seed))?;
            assert_eq!(bench.output("oversize")? == 1, width > most);
            // The only dark pixels are the last to be counted.
            show(bench, &frame(2 * lanes, 1, |i| if i < lanes { rig.white() } else { [0; 3] }))?;
        }
        // Each lane alone holds the bright pixels.
        for lane in 0..lanes {
            show(bench, &frame(SIDE, SIDE, |i| if i % lanes == lane { rig.white() } else { [0; 3] }))?;
        }
        Ok(())
    })
}

#[test]
fn the_leftmost_pixel_is_lowest() -> Result<()> {
    let rig = Rig::new(CORES[0])?;
    let mut bench = rig.power_up(Raster::default(), 1)?;
    bench.relay.history = Some(Default::default());
    bench.start()?;
    bench.pixels(&[[1, 0, 0], [2, 0, 0], [3, 0, 0], [4, 0, 0]])?;
    bench.drain()?;
    let (red, rows) = (rig.pins().find("out_r")?.offset, bench.relay.history.unwrap_or_default().outputs);
    assert!(rows.chunks(rig.pins().output_words).any(|row| row[red] == 0x0403_0201));
    Ok(())
}

#[test]
fn a_line_that_is_no_multiple_is_refused() -> Result<()> {
    let error = emit::render(&config("pixels-per-clock=4; resolution='1366x768'")?).unwrap_err();
    assert!(error.to_string().contains("1366 pixels wide") && error.to_string().contains("1368"), "{error}");
    Ok(())
}
