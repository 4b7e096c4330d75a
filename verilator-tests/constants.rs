//! The numbers that model and Verilog both take from the configuration. The benches cannot see a fault in these,
//! so each is held here against its promise, by other arithmetic. The bound on rounding in mode `quality` is held
//! against every code and window by the model's `no_pixel_has_more_error_than_it_is_charged`.

use crate::config::Config;

const COLORS: [(&str, u32); 5] = [("444", 15), ("565", 63), ("888", 255), ("101010", 1023), ("121212", 4095)];

fn config(pairs: &str) -> Config {
    Config::from_toml(&pairs.replace(' ', "\n")).expect(pairs)
}

#[test]
fn the_narrowest_window_is_the_first_within_the_gain_limit() {
    for (color, top) in COLORS {
        for hundredths in (100..=800).step_by(5) {
            let span =
                config(&format!("color='rgb{color}' max-gain={}", f64::from(hundredths) / 100.0)).min_span();
            let first = (1..=top).find(|span| 100 * top <= hundredths * span);
            assert_eq!(Some(span), first, "rgb{color}, {hundredths} hundredths");
        }
    }
}

#[test]
fn a_dimming_step_is_the_largest_within_its_share_of_the_light() {
    for (color, top) in COLORS {
        for (gamma, step) in
            [1.0, 2.2, 3.0].into_iter().flat_map(|it| [0.0, 0.003, 0.02, 0.1, 0.5].map(|step| (it, step)))
        {
            let levels = config(&format!("color='rgb{color}' gamma={gamma} dim-step={step}")).dim_levels();
            let lost = |levels: u32| 1.0 - (f64::from(top - levels) / f64::from(top)).powf(gamma);
            // The gamma curve has ten bits, so twelve-bit color moves in fours.
            let (next, margin) = (levels + if top == 4095 { 4 } else { 1 }, 0.001 * step + 0.00002);
            let case = format!("rgb{color}, gamma {gamma}, step {step}: {levels} levels");
            assert!(levels == 1 || levels > 1 && lost(levels) <= step, "{case}");
            assert!(lost(next) > step - margin, "{case}");
        }
    }
}

#[test]
fn times_come_to_the_right_numbers_of_clocks() {
    for (mhz, hz, period, ns, pulse) in [
        (148.5, 20000, 7425, 200, 30),
        (9.0, 20000, 450, 200, 2),
        (25.175, 300, 83917, 1000, 26),
        (100.0, 25000, 4000, 200, 20),
    ] {
        let config = config(&format!("drive='pwm' clock-mhz={mhz} pwm-hz={hz} pwm-min-pulse-ns={ns}"));
        assert_eq!((config.pwm_period(), config.pwm_min_pulse()), (period, pulse), "{mhz} MHz");
        assert!((f64::from(config.pid_period()) / mhz - 1000.0).abs() < 0.1, "{mhz} MHz");
        let milliseconds = config.timeout_clocks().unwrap() as f64 / mhz / 1000.0;
        assert!(50.0 < milliseconds && milliseconds <= 100.0, "{mhz} MHz: {milliseconds} ms");
    }
}

#[test]
fn the_bounds_of_mode_quality_are_those_worked_out_by_hand() {
    // In 256ths of a squared code: 3 · 255² / 10⁴, and three channels of half a code and 0.009 for the light.
    let config = config("mode='quality' transform='table'");
    assert_eq!((config.squared_error_code(), config.rounding_error_code()), (4993, 199));
}
