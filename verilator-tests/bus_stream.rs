//! The registers of a core with AXI4-Stream video.

use anyhow::Result;

use super::bus_rig::{CROSSING, RATIOS, SHARED, ramp, same};
use super::rig::Rig;
use crate::sim::{Device, Host, Peer};
use crate::{Mode, Model, Settings};

/// Sends `ramp` again and again, as one line and without a gap, until it runs out of beats.
#[derive(Default)]
struct Source {
    beats: u32,
    sent: u32,
    taken: bool,
}

impl Peer for Source {
    fn clock(&mut self, device: &mut Device) -> Result<()> {
        self.sent += u32::from(self.taken);
        let (valid, x) = (self.sent < self.beats, self.sent % 32);
        self.taken = valid && device.get("s_axis_video_tready")? == [1];
        device.set("s_axis_video_tvalid", &[valid.into()])?;
        device.set("s_axis_video_tdata", &[12 + x])?;
        device.set("s_axis_video_tuser", &[(x == 0).into()])?;
        device.set("s_axis_video_tlast", &[(x == 31).into()])?;
        device.set("m_axis_video_tready", &[1])
    }
}

#[test]
fn a_stream_obeys_the_registers_and_reports_its_frames() -> Result<()> {
    let rig = Rig::new(&format!("{SHARED};control='axi-lite';video='axis'"))?;
    let mut model = Model::new(&rig.config);
    model.set_settings(Settings { mode: Mode::Dce, saturation: 300, ..model.settings() });
    model.observe(&ramp(&rig));
    let window = [model.decision().threshold_low, model.decision().threshold_high].map(u32::from);
    for periods in [RATIOS[2], RATIOS[3]] {
        let mut host = Host::new(rig.device(0)?, &rig.config, Source::default(), periods, 0);
        host.reset()?;
        host.write("mode", Mode::Dce as u32)?;
        host.write("saturation", 300)?;
        // The fourth frame does not end, since no fifth starts.
        host.peer.beats = 4 * 32;
        host.pixel_clocks(5 * (rig.core.timing.decision_clocks + 64))?;
        host.wait(CROSSING)?;
        same!([host.read("window.low")?, host.read("window.high")?], window);
        same!([host.read("frame_count")?, host.read("frame_pixels")?, host.read("flags")?], [3, 32, 1]);
    }
    Ok(())
}
