//! The block diagram of one core. Every module of its Verilog stands in the box of the job that it does.

mod groups;
mod layout;

use askama::Template;

use crate::hdl::Module;

/// `modules` are those of one core, with the top one last.
pub(super) fn render(modules: &[Module]) -> askama::Result<String> {
    let Some(top) = modules.last() else { return Ok(String::new()) };
    layout::Drawing::of(top, &groups::Groups::of(modules)).render()
}

#[cfg(test)]
mod tests {
    use super::groups::{Groups, Job};
    use crate::config::Config;
    use crate::{emit, hdl, rtl};

    fn config(options: &str) -> Config {
        Config::from_toml(&options.replace(' ', "\n")).unwrap()
    }

    #[test]
    fn the_diagram_names_every_module_and_no_other() {
        for options in [
            "preset='display' video='axis' pixels-per-clock=2 name='lcd'",
            "controller='axi' control='wishbone' drive='pwm' slider='auto' modes='dls,hebs'",
            "control='fixed' mode='off'",
        ] {
            let core = emit::render(&config(options)).unwrap();
            let picture = &core.files.iter().find(|file| file.path.ends_with(".svg")).unwrap().text;
            let words =
                picture.split("class=\"module\"").skip(1).map(|it| it.split(['>', '<']).nth(1).unwrap());
            let mut drawn: Vec<_> = words.map(|name| name.split(' ').next().unwrap()).collect();
            let prefix = format!("{}_", core.top);
            let files = core.verilog().filter_map(|file| file.path.strip_prefix(&prefix)?.strip_suffix(".v"));
            let mut built: Vec<_> = files.filter(|name| *name != "core").collect();
            drawn.sort();
            drawn.dedup();
            built.sort();
            assert_eq!(drawn, built, "{options}");
        }
    }

    #[test]
    fn a_module_stands_with_its_job() {
        let config = config("video='axis' control='axi-lite' drive='pwm'");
        let groups = Groups::of(&hdl::compile(&rtl::top(&config), "edls").unwrap());
        for (job, name) in [
            (Job::Input, "inlet"),
            (Job::Raise, "syncs"),
            (Job::Output, "outlet"),
            (Job::Count, "histogram"),
            (Job::Decide, "sequencer"),
            (Job::Light, "pwm"),
            (Job::Control, "axi_lite"),
        ] {
            assert!(groups.doing(job).any(|block| block.label.contains(name)), "{job:?} lacks {name}");
        }
    }
}
