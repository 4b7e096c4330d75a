//! `--video axis`. The checker compares every clock with the model; the assertions here are what it cannot know.

use anyhow::{Context, Result};

use super::rig::{Rig, SIDE, frame};
use super::stream_rig::{COMMON, CORES, beats, expect_frames, film, lanes, on_core, on_each_core, rig};
use crate::config::Mode;
use crate::sim::{Beat, Mismatch, StreamBench};

#[test]
fn back_to_back_frames_flow_at_full_rate_with_a_bounded_stall() -> Result<()> {
    on_each_core(|rig, bench| {
        expect_frames(rig, bench, &film(rig), StreamBench::send)?;
        for pair in bench.received().windows(2) {
            let (starts_frame, gap) = (pair[1].0.user, pair[1].1 - pair[0].1 - 1);
            let allowed = if starts_frame { rig.core.timing.stream_stall() } else { 0 };
            assert!(gap <= u64::from(allowed), "{gap} idle clocks before {:?}", pair[1]);
        }
        let taken = bench.clock();
        bench.send(&[Beat::default()])?;
        bench.drain()?;
        assert_eq!(bench.received().last().unwrap().1 - taken, u64::from(rig.core.timing.stream_latency()));
        Ok(())
    })
}

#[test]
fn a_new_frame_already_has_the_new_window() -> Result<()> {
    on_core(&rig(0)?, |rig, bench| {
        let grey = rig.flat([159; 3]);
        for (high, data) in [(255, 0x9f9f9f), (159, 0xffffff)] {
            bench.received().clear();
            bench.show(&grey, || ())?;
            bench.drain()?;
            assert_eq!(bench.output("threshold_high")?, high);
            assert!(bench.received().iter().all(|(beat, _)| beat.data[0] == data));
        }
        Ok(())
    })
}

#[test]
fn a_sink_that_waits_for_valid() -> Result<()> {
    on_each_core(|rig, bench| {
        bench.stalls = Some(Box::new(|waiting| waiting.is_some()));
        expect_frames(rig, bench, &film(rig), StreamBench::send)
    })
}

#[test]
fn stalls_on_the_first_and_last_pixel() -> Result<()> {
    on_each_core(|rig, bench| {
        // Some outlast a decision, which must not show while the old frame's last beat waits.
        let mut lengths = [1, 40, 2, rig.core.timing.stream_stall().min(900) + 9, 3].into_iter().cycle();
        let mut left = 0;
        bench.stalls = Some(Box::new(move |waiting| {
            match waiting {
                Some(beat) if beat.user || beat.last => left -= 1,
                Some(_) => return true,
                None => left = lengths.next().unwrap(),
            }
            left == 0
        }));
        let frames = (0..6).map(|seed| rig.noise(8 * lanes(rig), 1, seed)).collect::<Vec<_>>();
        expect_frames(rig, bench, &frames, |bench, beats| {
            [&beats[..1], &beats[1..7], &beats[7..]]
                .iter()
                .try_for_each(|part| bench.send(part).and_then(|()| bench.idle(20)))
        })
    })
}

#[test]
fn junk_while_valid_is_low_and_random_stalls() -> Result<()> {
    for (pause, stall) in [(128, 0), (0, 128), (30, 230), (100, 100), (5, 10)] {
        on_each_core(|rig, bench| {
            let (mut source, mut sink) = (fastrand::Rng::with_seed(1), fastrand::Rng::with_seed(2));
            bench.stalls = Some(Box::new(move |_| sink.u8(..) >= stall));
            expect_frames(rig, bench, &film(rig), |bench, beats| {
                beats.iter().try_for_each(|&beat| {
                    bench.idle(if source.u8(..) < pause { source.u32(1..8) } else { 0 })?;
                    bench.send(&[beat])
                })
            })
        })?;
    }
    Ok(())
}

#[test]
fn full_rate_returns_after_a_stall_of_any_length() -> Result<()> {
    on_each_core(|rig, bench| {
        bench.send(&beats(bench, &rig.noise(4, 1, 0)))?;
        for stall in 1..24 {
            bench.drain()?;
            bench.received().clear();
            let mut clocks = 0..;
            bench.stalls = Some(Box::new(move |_| !(12..12 + stall).contains(&clocks.next().unwrap())));
            bench.send(&beats(bench, &rig.noise(61 * lanes(rig), 1, stall))[1..])?;
            bench.drain()?;
            assert_eq!(bench.received()[59].1 - bench.received()[0].1, 59 + stall);
        }
        Ok(())
    })
}

#[test]
fn stale_pixels_before_a_frame_are_dropped_and_not_counted() -> Result<()> {
    on_each_core(|rig, bench| {
        bench.send(&beats(bench, &rig.flat(rig.white()))[1..])?;
        expect_frames(rig, bench, &film(rig), StreamBench::send)
    })
}

#[test]
fn a_reset_at_any_moment_leaves_nothing_behind() -> Result<()> {
    on_each_core(|rig, bench| {
        let old = beats(bench, &rig.noise(4 * lanes(rig), 1, 9));
        let frames = [1, 2].map(|seed| rig.noise(8, 1, seed));
        for (clocks, sink_is_ready) in (0..24).map(|clocks| (clocks, clocks % 3 > 0)) {
            bench.stalls = Some(Box::new(move |_| sink_is_ready));
            bench.reset()?;
            bench.send(&old)?;
            bench.send(&old[..1])?;
            bench.idle(clocks)?;
            bench.reset()?;
            assert_eq!([bench.output("s_axis_video_tready")?, bench.output("m_axis_video_tvalid")?], [0, 0]);
            bench.stalls = None;
            bench.send(&old[1..])?;
            expect_frames(rig, bench, &frames, StreamBench::send)?;
        }
        Ok(())
    })
}

#[test]
fn short_and_long_lines_and_frames() -> Result<()> {
    on_each_core(|rig, bench| {
        let sizes = [(lanes(rig), 1), (lanes(rig), 1), (32, 16), (lanes(rig), 9), (32, 17), (500, 1), (8, 2)];
        let frames: Vec<_> = sizes.iter().zip(0..).map(|(&(w, h), seed)| rig.noise(w, h, seed)).collect();
        expect_frames(rig, bench, &frames, StreamBench::send)?;

        // `tlast` anywhere, or nowhere, is only passed on.
        let mut ragged = beats(bench, &rig.noise(32, 17, 3));
        ragged.iter_mut().enumerate().for_each(|(i, beat)| beat.last = [0, 1, 5, 90].contains(&i));
        bench.received().clear();
        bench.send(&[&ragged[..], &ragged[..3]].concat())?;
        bench.drain()?;
        assert_eq!(bench.received().iter().filter(|(beat, _)| beat.last).count(), 6);
        assert_eq!(bench.output("oversize")?, 1);
        Ok(())
    })
}

#[test]
fn primaries_have_their_literal_bits() -> Result<()> {
    // For each core: red, green and blue at the top code, in the rightmost lane.
    let literals: [[[u32; 5]; 3]; 4] = [
        [[0xff_0000, 0, 0, 0, 0], [0xff, 0, 0, 0, 0], [0xff00, 0, 0, 0, 0]],
        [[0xf800_0000, 0, 0, 0, 0], [0x003f_0000, 0, 0, 0, 0], [0x07c0_0000, 0, 0, 0, 0]],
        [[0, 0, 0, 0, 0xfff0], [0, 0, 0, 0x00ff_f000, 0], [0, 0, 0, 0xff00_0000, 0xf]],
        [[0x3_f000, 0, 0, 0, 0], [0x3f, 0, 0, 0, 0], [0xfc0, 0, 0, 0, 0]],
    ];
    for (core, literals) in literals.into_iter().enumerate() {
        on_core(&rig(core)?, |rig, bench| {
            for (channel, literal) in literals.into_iter().enumerate() {
                let top = rig.white()[channel];
                let primary = |code| {
                    let pixel = std::array::from_fn(|c| if c == channel { code } else { 0 });
                    frame(lanes(rig), 1, |x| if x + 1 == lanes(rig) { pixel } else { [0; 3] })
                };
                bench.reset()?;
                expect_frames(
                    rig,
                    bench,
                    &[primary(top), primary(top / 2 + 1), primary(top / 3)],
                    StreamBench::send,
                )?;
                assert_eq!(beats(bench, &primary(top))[0].data[..5], literal);
                assert_eq!(bench.received()[0].0.data[..5], literal);
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn padding_is_ignored_and_comes_out_zero() -> Result<()> {
    on_core(&rig(3)?, |rig, bench| {
        expect_frames(rig, bench, &film(rig), |bench, beats| {
            let mut beats = beats.to_vec();
            beats.iter_mut().for_each(|beat| beat.data[0] |= 0xfc_0000);
            bench.send(&beats)
        })
    })
}

#[test]
fn modes_change_between_frames() -> Result<()> {
    on_each_core(|rig, bench| {
        let modes = [Mode::Dce, Mode::Off, Mode::Off, Mode::Dls, Mode::Off, Mode::Dce, Mode::Dls];
        for (mode, seed) in modes.into_iter().zip(0..) {
            let ended_off = seed > 0 && modes[seed as usize - 1] == Mode::Off;
            bench.show(&rig.noise(SIDE, 4, seed), || ())?;
            assert!(!ended_off || bench.output("backlight")? == 65535);
            bench.set("mode", mode as u32)?;
            if rig.pins().find("slider_enable").is_ok() {
                bench.set("slider_enable", 0)?;
                bench.set("brightness", 250 - 30 * seed as u32)?;
            }
        }
        Ok(())
    })
}

#[test]
fn every_mode_and_either_bus_work_behind_a_stream() -> Result<()> {
    let every_mode = "modes='dls,dce,cbcs,hebs,equalize,quality';smoothing='on';hold=0";
    for options in [every_mode, "control='axi-lite'", "control='wishbone';pixels-per-clock=2"] {
        let rig = Rig::new(&format!("{COMMON};d=3;color='rgb666';{options}"))?;
        on_core(&rig, |rig, bench| {
            for &mode in &rig.config.modes {
                if rig.has_ports() {
                    bench.set("mode", mode as u32)?;
                }
                film(rig).iter().try_for_each(|frame| bench.show(frame, || ()))?;
            }
            Ok(())
        })
        .context(options)?;
    }
    Ok(())
}

#[test]
fn a_stopped_source_or_sink_times_out() -> Result<()> {
    on_core(&rig(3)?, |rig, bench| {
        let (dark, timeout) = (beats(bench, &rig.flat([9; 3])), rig.config.timeout_clocks().unwrap() as u32);
        for (sent, sink_is_ready) in [(dark.len(), true), (100, true), (5, false), (1, false)] {
            bench.send(&[&dark, &dark, &dark[..1]].concat())?;
            bench.drain()?;
            bench.stalls = Some(Box::new(move |_| sink_is_ready));
            bench.send(&dark[1..sent])?;
            bench.idle(timeout - 20)?;
            assert!(bench.output("backlight")? < 65535);
            bench.idle(25)?;
            assert_eq!(bench.output("backlight")?, 65535);
            bench.stalls = None;
            bench.send(&dark[sent..])?;
        }
        Ok(())
    })
}

#[test]
fn a_fault_in_the_adapter_is_caught_and_named() -> Result<()> {
    let faults = [
        ("queue_data[25:2]", "queue_data[25:2] ^ {23'd0, queue_data[9:2] == 8'd77}", "m_axis_video_tdata.g"),
        (" && empty && !m_axis_video_tvalid", "", "busy"),
    ];
    let mut found = Vec::new();
    for (from, to, _) in faults {
        let rig = Rig::altered(&format!("{COMMON};{}", CORES[0]), |core| {
            let file = core.files.iter_mut().find(|file| file.path.ends_with("edls_outlet.v")).unwrap();
            assert!(file.text.contains(from), "no `{from}`");
            file.text = file.text.replace(from, to);
            Ok(())
        })?;
        let spot = frame(SIDE, SIDE, |i| rig.green(if i == 5 * SIDE + 3 { 77 } else { 255 }));
        let played = on_core(&rig, |rig, bench| {
            bench.stalls = Some(Box::new(|waiting| waiting.is_some()));
            [&rig.flat(rig.white()), &spot].iter().try_for_each(|frame| bench.show(frame, || ()))
        });
        found.push(played.expect_err(from).downcast::<Mismatch>()?);
    }
    assert!(found.iter().map(|mismatch| mismatch.signal).eq(faults.map(|fault| fault.2)), "{found:?}");
    assert_eq!((found[0].frame, found[0].x, found[0].y, found[0].actual), (1, 3, 5, 76));
    Ok(())
}
