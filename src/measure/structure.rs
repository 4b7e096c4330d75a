//! SSIM and UQI of one channel: the mean over every place where the window lies wholly inside the picture.
//!
//! A window is cut down to a picture that is smaller. Both keep only a window's height of lines.

use super::pair::Pair;

/// Wang, Bovik, Sheikh and Simoncelli (2004): an 11×11 Gaussian window with σ = 1.5, K1 = 0.01 and K2 = 0.03.
pub(super) fn ssim(pair: &Pair, channel: usize) -> f64 {
    const C1: f32 = 0.01 * 0.01;
    const C2: f32 = 0.03 * 0.03;
    let (width, height) = (pair.given.width as usize, pair.given.height as usize);
    let (across, down) = (gaussian(width.min(11)), gaussian(height.min(11)));
    let places = width + 1 - across.len();
    let [scale_x, scale_y] = [1.0, pair.scale].map(|light| (light / pair.tops[channel]) as f32);

    // Each pixel holds x, y, x² + y² and (x − y)². The last keeps its precision where the pictures are alike.
    let mut line = vec![[0.0; 4]; width];
    let mut lines = vec![vec![[0.0; 4]; places]; down.len()];
    let mut means = vec![[0.0; 4]; places];
    let mut sum = 0.0;
    for (row, (xs, ys)) in pair.given.pixels.chunks(width).zip(pair.seen.pixels.chunks(width)).enumerate() {
        for (moments, (x, y)) in line.iter_mut().zip(xs.iter().zip(ys)) {
            let (x, y) = (f32::from(x[channel]) * scale_x, f32::from(y[channel]) * scale_y);
            *moments = [x, y, x * x + y * y, (x - y) * (x - y)];
        }
        blend(&mut lines[row % down.len()], &across, |tap| &line[tap..]);
        if row + 1 >= down.len() {
            blend(&mut means, &down, |tap| &lines[(row + 1 + tap) % down.len()]);
            for &[x, y, squares, difference] in &means {
                let (shift, power) = ((x - y) * (x - y), x * x + y * y);
                let structure = 1.0 - (difference - shift) / (squares - power + C2);
                sum += f64::from((1.0 - shift / (power + C1)) * structure);
            }
        }
    }
    sum / (places * (height + 1 - down.len())) as f64
}

fn gaussian(taps: usize) -> Vec<f32> {
    let weight = |tap: usize| (-(tap as f64 - (taps - 1) as f64 / 2.0).powi(2) / (2.0 * 1.5 * 1.5)).exp();
    let total: f64 = (0..taps).map(weight).sum();
    (0..taps).map(|tap| (weight(tap) / total) as f32).collect()
}

/// Makes `sums` the weighted sum of one line for each tap.
fn blend<'a>(sums: &mut [[f32; 4]], weights: &[f32], line: impl Fn(usize) -> &'a [[f32; 4]]) {
    sums.fill([0.0; 4]);
    for (tap, &weight) in weights.iter().enumerate() {
        for (sum, &[a, b, c, d]) in sums.iter_mut().zip(line(tap)) {
            *sum = [sum[0] + weight * a, sum[1] + weight * b, sum[2] + weight * c, sum[3] + weight * d];
        }
    }
}

/// Wang and Bovik (2002): an 8×8 sliding window. A factor that is 0/0, as on flat ground, counts as 1.
pub(super) fn uqi(pair: &Pair, channel: usize) -> f64 {
    let (width, height) = (pair.given.width as usize, pair.given.height as usize);
    let (across, down) = (width.min(8), height.min(8));
    let (count, k) = ((across * down) as i64, pair.scale);
    let ratio = |above: f64, below: f64| if below == 0.0 { 1.0 } else { above / below };
    let add = |s: [i64; 5], t: [i64; 5], sign: i64| {
        [s[0] + sign * t[0], s[1] + sign * t[1], s[2] + sign * t[2], s[3] + sign * t[3], s[4] + sign * t[4]]
    };
    let moments = |at: usize| {
        let (x, y) = (i64::from(pair.given.pixels[at][channel]), i64::from(pair.seen.pixels[at][channel]));
        [x, y, x * x, y * y, x * y]
    };

    // Sums of whole codes, so that a flat window's variance is exactly zero. The dimming comes in last.
    let mut columns = vec![[0; 5]; width];
    let mut sum = 0.0;
    for row in 0..height {
        let mut window = [0; 5];
        for column in 0..width {
            columns[column] = add(columns[column], moments(row * width + column), 1);
            if row >= down {
                columns[column] = add(columns[column], moments((row - down) * width + column), -1);
            }
            window = add(window, columns[column], 1);
            if column >= across {
                window = add(window, columns[column - across], -1);
            }
            if row + 1 >= down && column + 1 >= across {
                let [x, y, xx, yy, xy] = window;
                let spread = (count * xx - x * x) as f64 + k * k * (count * yy - y * y) as f64;
                let power = (x * x) as f64 + k * k * (y * y) as f64;
                sum += ratio(2.0 * k * (count * xy - x * y) as f64, spread)
                    * ratio(2.0 * k * (x * y) as f64, power);
            }
        }
    }
    sum / ((width + 1 - across) * (height + 1 - down)) as f64
}
