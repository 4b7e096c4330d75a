//! Video of any other kind, through an ffmpeg process and a pipe of raw pixels.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufReader, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::y4m::{self, Header};
use super::yuv::is_hd;
use crate::config::{Color, Resolution};
use crate::model::{Frame, rescale};
use crate::tools::FFMPEG;

/// Rounds exactly and repeats chroma samples, as the Y4M reader does.
const SCALER: &str = "neighbor+accurate_rnd+full_chroma_int";

/// A running ffmpeg, which ends when this is dropped.
struct Process {
    child: Child,
    /// Standard error goes to a file, since a full pipe would stall the process.
    log: File,
}

impl Process {
    fn start(command: &mut Command) -> Result<Self> {
        let log = tempfile::tempfile().context("cannot make a temporary file")?;
        Ok(Self { child: command.stderr(log.try_clone()?).spawn().context("cannot start ffmpeg")?, log })
    }

    /// Waits for the end. ffmpeg exits with 0 on some truncated files, so any error that it prints counts.
    fn finish(&mut self) -> Result<()> {
        let status = self.child.wait()?;
        let mut log = Vec::new();
        self.log.rewind()?;
        (&self.log).take(1 << 16).read_to_end(&mut log)?;
        let log = String::from_utf8_lossy(&log);
        // Frames that share a time are all passed on, under protest.
        let harmless = |line: &str| line.contains("monoton") || line.contains("Last message repeated");
        let errors: String = log
            .split_inclusive('\n')
            .filter(|line| !harmless(line) && line.ends_with('\n'))
            .take(5)
            .collect();
        let errors: String = errors.lines().flat_map(|line| ["\n  ", line]).collect();
        ensure!(status.success(), "ffmpeg failed ({status}){errors}");
        ensure!(errors.is_empty(), "ffmpeg found errors{errors}");
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn command() -> Result<Command> {
    let mut command = FFMPEG.command()?;
    command.args(["-nostdin", "-v", "error"]).stdout(Stdio::null());
    Ok(command)
}

/// A name that ffmpeg cannot take for an option or an address.
fn local(path: &Path) -> OsString {
    ["file:".as_ref(), path.as_os_str()].into_iter().collect()
}

/// Decodes the first video stream that is not cover art, upright, with each frame once.
fn decoder(path: &Path, output: &[&str]) -> Result<Process> {
    // ffmpeg 5.1 renamed the option.
    let help = crate::tools::run(command()?.args(["-h", "long"]))?;
    let timing = if help.contains("-fps_mode") { "-fps_mode" } else { "-vsync" };
    let mut command = command()?;
    command.args(["-xerror", "-protocol_whitelist", "file", "-i"]).arg(local(path));
    command.args(["-map", "0:V:0", timing, "passthrough", "-sws_flags", SCALER]).args(output).arg("pipe:1");
    Process::start(command.stdout(Stdio::piped()))
}

/// The size and rate of a clip, from its first frame.
pub(super) fn probe(path: &Path) -> Result<Header> {
    FFMPEG.find().context("it is not a PNG, JPEG, BMP, TIFF, PPM, WebP or Y4M file, so it needs ffmpeg")?;
    let mut process = decoder(path, &["-frames:v", "1", "-pix_fmt", "gray", "-f", "yuv4mpegpipe"])?;
    let mut pipe = BufReader::new(process.child.stdout.take().context("ffmpeg has no output")?);
    let header = Header::read(&mut pipe);
    let bytes = std::io::copy(&mut pipe, &mut std::io::sink())?;
    process.finish()?;
    ensure!(bytes > 0, "it has no frames");
    header.map(|header| Header { layout: Header::new(header.layout.size).layout, ..header })
}

/// Pixels cross the pipe as planes of green, blue and red, with this many bits a sample.
fn planes(color: Color) -> (u32, &'static str) {
    match color.bits() {
        ..=8 => (8, "gbrp"),
        9..=10 => (10, "gbrp10le"),
        _ => (12, "gbrp12le"),
    }
}

/// Every frame of a clip of `size`.
pub(super) fn frames(
    path: &Path,
    size: Resolution,
    color: Color,
) -> Result<impl Iterator<Item = Result<Frame>> + use<>> {
    let (bits, format) = planes(color);
    let mut process = decoder(path, &["-s", &size.to_string(), "-pix_fmt", format, "-f", "rawvideo"])?;
    let mut pipe = process.child.stdout.take().context("ffmpeg has no output")?;
    let length = 3 * size.pixels() as usize * bits.div_ceil(8) as usize;
    let drop = color.widths().map(|width| bits - width);
    let mut bytes = Vec::with_capacity(length);
    let mut read = move |index| {
        bytes.clear();
        if pipe.by_ref().take(length as u64).read_to_end(&mut bytes)? < length {
            process.finish()?;
            ensure!(bytes.is_empty() && index > 0, y4m::truncated(index));
            return Ok(None);
        }
        let pixels = match bits {
            8 => interleave(&bytes, u16::from, drop),
            _ => interleave(bytes.as_chunks().0, u16::from_le_bytes, drop),
        };
        Ok(Some(Frame { width: size.width, height: size.height, pixels }))
    };
    Ok((0..).map_while(move |index| read(index).transpose()))
}

fn interleave<S: Copy>(planes: &[S], code: impl Fn(S) -> u16, drop: [u32; 3]) -> Vec<[u16; 3]> {
    let (green, rest) = planes.split_at(planes.len() / 3);
    let (blue, red) = rest.split_at(green.len());
    let pixel = |((&r, &g), &b)| [code(r) >> drop[0], code(g) >> drop[1], code(b) >> drop[2]];
    red.iter().zip(green).zip(blue).map(pixel).collect()
}

/// Writes a clip in the format that its name's extension stands for.
pub(super) struct Encoder {
    process: Process,
    color: Color,
}

impl Encoder {
    pub fn new(path: &Path, extension: &str, header: &Header, color: Color) -> Result<Self> {
        let (size, rate, aspect) = (header.layout.size, header.rate, header.aspect);
        let mut command = command()?;
        command.args(["-f", "rawvideo", "-pix_fmt", planes(color).1, "-s", &size.to_string()]);
        command.args(["-framerate", &format!("{}/{}", rate.0, rate.1), "-i", "pipe:0"]);
        let mut filters = format!("setsar={}/{}:max=65535", aspect.0, aspect.1);
        match extension {
            "mkv" | "nut" => command.args(["-c:v", "ffv1"]),
            "gif" => &mut command,
            _ => {
                let matrix = if is_hd(size) { "bt709" } else { "smpte170m" };
                filters += &format!(",scale=out_color_matrix={matrix}:out_range=tv:flags=area+accurate_rnd");
                // 4:2:0 plays everywhere, but H.264 has it for even sizes alone.
                let format = if (size.width | size.height) & 1 == 0 { "yuv420p" } else { "yuv444p" };
                command.args(["-pix_fmt", format, "-colorspace", matrix, "-color_range", "tv"])
            }
        };
        command.args(["-vf", &filters, "-y"]).arg(local(path));
        Ok(Self { process: Process::start(command.stdin(Stdio::piped()))?, color })
    }

    pub fn push(&mut self, frame: &Frame) -> Result<()> {
        let (bits, widths) = (planes(self.color).0, self.color.widths());
        let mut bytes = Vec::new();
        for c in [1, 2, 0] {
            let samples = frame.pixels.iter().map(|pixel| rescale(pixel[c].into(), widths[c], bits) as u16);
            match bits {
                8 => bytes.extend(samples.map(|sample| sample as u8)),
                _ => bytes.extend(samples.flat_map(u16::to_le_bytes)),
            }
        }
        if let Err(error) = self.process.child.stdin.as_mut().context("ffmpeg has ended")?.write_all(&bytes) {
            self.process.finish()?;
            bail!("ffmpeg stopped reading: {error}");
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.process.finish()
    }
}
