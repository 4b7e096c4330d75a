use super::*;

fn picture(width: u32, height: u32, code: impl Fn(u32, u32, u32) -> u32) -> Frame {
    let pixels = (0..width * height).map(|at| [0, 1, 2].map(|c| code(at % width, at / width, c) as u16));
    Frame { width, height, pixels: pixels.collect() }
}

fn measure(input: &Frame, output: &Frame, backlight: u16) -> Quality {
    let decision = Decision { threshold_low: 0, threshold_high: 170, backlight, light: backlight };
    View::new(&Config::default(), input, output, decision).quality()
}

fn near(value: f64, known: f64) {
    assert!((value - known).abs() < 1e-5, "{value} is not {known}");
}

/// The known values are scikit-image's, on the same pictures as floats: `peak_signal_noise_ratio`, and
/// `structural_similarity` with `gaussian_weights`, `sigma=1.5` and no sample covariance. For UQI it ran with
/// K1 = K2 = 0 and its uniform filter set to 8×8, over the windows inside the picture.
#[test]
fn measures_match_scikit_image() {
    let code = |x, y, c| (x * x * 3 + y * 17 + x * y * (c + 1) + c * 50) % 256;
    let (input, output) =
        (picture(37, 23, code), picture(37, 23, |x, y, c| (code(x, y, c) * 3 / 2).min(255)));
    let quality = measure(&input, &output, 26214);
    near(quality.psnr, 18.660_125);
    near(quality.ssim, 0.913_761);
    near(quality.uqi, 0.915_266);
}

#[test]
fn identical_pictures_of_any_size_are_perfect() {
    for (width, height) in [(1, 1), (1, 20), (20, 2), (8, 8), (11, 11), (12, 13)] {
        for slope in [0, 3] {
            let frame = picture(width, height, |x, y, _| slope * (x + y));
            let json = serde_json::to_string(&measure(&frame, &frame, 65535)).unwrap();
            assert_eq!(json, r#"{"clipped":0.0,"psnr":null,"ssim":1.0,"uqi":1.0,"hue_shift":0.0}"#);
        }
    }
}

#[test]
fn flat_pictures_differ_by_their_light_alone() {
    for size in [1, 30] {
        let quality =
            measure(&picture(size, size, |_, _, _| 200), &picture(size, size, |_, _, _| 100), 65535);
        assert_eq!(quality.clipped, 1.0);
        near(quality.psnr, 20.0 * 2.55_f64.log10());
        near(quality.uqi, 0.8);
        assert!((quality.ssim - 0.8).abs() < 1e-3, "{quality}");
        let exact = Quality { psnr: f64::INFINITY, ..quality };
        let (mut totals, decision) = (Totals::default(), crate::Model::new(&Config::default()).decision());
        // A measure stands for the rest of its clip, and not for the next input.
        for (index, quality) in [(0, Some(exact)), (0, Some(quality)), (1, None), (2, None), (0, None)] {
            totals.add(index, decision, [0.0; 2], quality);
        }
        near(totals.summary().quality.unwrap().psnr, quality.psnr - 10.0 * 0.75_f64.log10());
        near(totals.summary().psnr_min.unwrap(), quality.psnr);
    }
}

fn watts(power: &Power, light: f64) -> f64 {
    power.watts(light, Color::Rgb888, || picture(1, 1, |_, _, _| 128))
}

#[test]
fn the_ccfl_has_the_slides_saving_and_neither_of_their_slips() {
    let saving = 1.0 - watts(&Power::Ccfl, 220.0 / 255.0) / watts(&Power::Ccfl, 1.0);
    assert!((0.26..0.27).contains(&saving), "{saving}");
    let curve: Vec<_> = (0..=1000).map(|step| watts(&Power::Ccfl, f64::from(step) / 1000.0)).collect();
    assert!(curve[0] > 0.97 && curve.windows(2).all(|pair| (0.0..0.007).contains(&(pair[1] - pair[0]))));
}

#[test]
fn a_table_reads_however_it_was_saved() {
    let utf16: Vec<u8> =
        "\u{feff}a\tb\r\n20\t0,5\r\n100\t2,5".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for text in [
        b"0.2,0.5\n1,2.5\n".as_slice(),
        b"\xef\xbb\xbf1;2,5;\r\n0,2;0,5;\r\n;;\r\n",
        b"# bench\ncd/m\xb2,W\r\"80\",\"0,5\"\r400,2.5 W",
        b"Watts,Light\n0.5,20%\n2.5,100%",
        &utf16,
    ] {
        let table = Power::from_csv(&crate::host::text::decode(text).unwrap()).unwrap();
        [(0.0, 0.5), (0.6, 1.5), (1.0, 2.5)].into_iter().for_each(|(x, y)| near(watts(&table, x), y));
    }
    for (text, words) in [
        ("a,b\n\n0,1\n1,x", "line 4: 'x'"),
        ("0,1\n1,-2", "line 2"),
        ("0,1\n1,nan", "line 2"),
        ("0,1\n0,2", "line 2: the light 0 is given twice"),
        ("0,1,2", "line 1: expected two"),
        ("1,1", "two rows"),
        ("0,0\n1,0", "more than 0"),
    ] {
        assert!(Power::from_csv(text).unwrap_err().contains(words), "{text}");
    }
}

#[test]
fn the_hue_shift_is_that_of_the_colored_pixel_that_turns_most() {
    let shift = |pairs: &[([u16; 3], [u16; 3])]| {
        let (input, output): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
        let line = |pixels| Frame { width: pairs.len() as u32, height: 1, pixels };
        measure(&line(input), &line(output), 30000).hue_shift
    };
    // Orange to yellow, beside a color that is only scaled and a near grey that turns right round.
    near(
        shift(&[
            ([200, 100, 0], [255, 255, 0]),
            ([20, 40, 100], [40, 80, 200]),
            ([90, 90, 137], [137, 137, 90]),
        ]),
        30.0,
    );
    near(shift(&[([240, 0, 40], [240, 40, 0])]), 20.0);
    near(shift(&[([200, 0, 220], [220, 0, 200])]), 120.0 / 11.0);
    near(shift(&[([200, 200, 248], [255; 3])]), 180.0);
}
