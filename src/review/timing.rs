//! Cores that do not fit the usual video of their resolution.

use super::reduced;
use crate::config::{Config, Drive, Mode, Video, VideoMode};
use crate::rtl::Timing;

pub(super) const RULES: &[fn(&Config, Timing) -> Option<String>] =
    &[slow_decision, short_timeout, assumed_width, assumed_clock, assumed_wait, idle_response];

/// In clocks.
struct Blanking {
    /// From the start of vertical sync to the first pixel.
    room: u32,
    /// From the last pixel to the first.
    pause: u32,
}

fn named_mode(config: &Config) -> Option<(VideoMode, f64)> {
    VideoMode::NAMED.into_iter().find(|it| it.1.size() == config.resolution).map(|it| (it.1, it.2))
}

/// That of the named mode of this size. Other panels have about a thirtieth of their lines, and small ones a dozen.
/// None with the controller, which knows its own.
fn usual_blanking(config: &Config) -> Option<Blanking> {
    let (room, pause) = match named_mode(config) {
        _ if config.has_controller() => return None,
        Some((mode, _)) => {
            (mode.decision_room(), mode.decision_room() + mode.v.front * mode.h.total() + mode.h.front)
        }
        None => {
            let (line, lines) =
                (config.resolution.width.max(320) * 11 / 10, (config.resolution.height / 30).max(12));
            (line * lines, line * lines * 5 / 4)
        }
    };
    Some(Blanking { room: room / config.pixels_per_clock, pause: pause / config.pixels_per_clock })
}

/// Whether the decision is done within the usual blanking.
pub(crate) fn fits_blanking(config: &Config) -> bool {
    slow_decision(config, Timing::of(config)).is_none()
}

fn slow_decision(config: &Config, timing: Timing) -> Option<String> {
    let (usual, clocks) = (usual_blanking(config)?, timing.decision_clocks);
    let room = config.frame_gap().map_or(usual.room, |gap| usual.pause.saturating_sub(gap));
    let outcome = match config.video {
        Video::Axis => "the stream will stall for longer than a panel can wait",
        Video::Parallel => "the core will be late, and never dim",
    };
    let slowest = if config.has(Mode::Cbcs) { ", leave out mode cbcs" } else { "" };
    let remedy = if config.has_zones() { "give fewer --zones".into() } else { format!("lower -d{slowest}") };
    (clocks >= room).then(|| {
        format!(
            "a decision takes up to {clocks} clocks, but {} usually has about {room} clocks of blanking, so {outcome}; \
             {remedy}, or see that your blanking is longer",
            config.resolution
        )
    }).or_else(|| reduced::slow_decision(config, timing))
}

fn short_timeout(config: &Config, _: Timing) -> Option<String> {
    let (pause, clocks) = (usual_blanking(config)?.pause, config.stop_clocks()?);
    // The timeout is rounded down to a power of two.
    let enough = (f64::from((pause + 1).next_power_of_two()) / (1000.0 * config.clock_mhz)).ceil();
    (clocks <= u64::from(pause)).then(|| {
        format!(
            "--timeout-ms {} ends after {clocks} clocks, but {} usually has about {pause} clocks of blanking, so the core \
             will take each for a loss of video, and undo its dimming; give --timeout-ms {enough} or more",
            config.timeout_ms, config.resolution
        )
    })
}

fn assumed_width(config: &Config, _: Timing) -> Option<String> {
    let width = config.resolution.width;
    (config.frame_gap().is_some() && !config.given("resolution")).then(|| {
        format!(
            "--sync de ends a frame after a pause of {width} pixels, the default width; give your --resolution, or a smaller \
             panel's blanking may be too short"
        )
    })
}

/// Whether the clock's rate is a guess from the resolution.
pub(crate) fn assumes_clock(config: &Config) -> bool {
    !config.given("clock-mhz") && !config.has_controller()
}

fn assumed_clock(config: &Config, _: Timing) -> Option<String> {
    let assumed = config.clock_mhz;
    let usual = named_mode(config).map(|named| named.1 / f64::from(config.pixels_per_clock));
    let usual = usual.filter(|usual| (usual / assumed - 1.0).abs() > 0.05);
    let outcome = match (config.drive, usual) {
        (Drive::None, _) => return None,
        (Drive::Pwm, Some(usual)) => {
            let hz = f64::from(config.pwm.hz) * usual / assumed;
            let audible = if hz < 18_000.0 { ", which can be heard" } else { "" };
            format!(
                "on the usual {usual} MHz of {} the PWM will run at {hz:.0} Hz{audible}",
                config.resolution
            )
        }
        (Drive::Pwm, None) => format!("on another the PWM will not run at {} Hz", config.pwm.hz),
        _ => "on another its times will be off in proportion".into(),
    };
    assumes_clock(config).then(|| {
        format!(
            "the drive is built for an assumed clock of {assumed} MHz, and {outcome}; give your --clock-mhz"
        )
    })
}

/// A guess suits a panel at 60 Hz, unless that is so small that the least guess is far too fast for it.
fn assumed_wait(config: &Config, _: Timing) -> Option<String> {
    let hz = config.clock_mhz * 1e6 / f64::from(config.beats());
    (config.follows_scan() && config.wait_clocks() > 0 && assumes_clock(config) && hz > 100.0).then(|| {
        format!(
            "the light's wait for the panel is counted in an assumed clock of {} MHz, which is fast for {}; on a slower \
             one the light will turn late, and be seen to; give your --clock-mhz",
            config.clock_mhz, config.resolution
        )
    })
}

/// The measures use the response time whatever the core does with it.
fn idle_response(config: &Config, _: Timing) -> Option<String> {
    (config.chose("response-ms") && !config.is_gentle()).then(|| {
        "--response-ms has no effect on this core; add --light-timing scan, or leave that out".into()
    })
}
