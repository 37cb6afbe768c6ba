//! The first page of `--help`, which sorts the commands by the question that they answer.

use clap::Command;

const QUESTIONS: [(&str, &[&str]); 7] = [
    ("What is in my file?", &["read", "describe", "plot"]),
    ("Which law fits, and how long will units last?", &["compare", "fit", "test", "report"]),
    ("What makes them fail?", &["regress", "modes"]),
    ("Will they meet the goal, and how many will fail?", &["weibayes", "plan", "forecast"]),
    ("Are repaired systems getting better or worse?", &["process"]),
    (
        "How does a given or a new law behave?",
        &["check", "eval", "sample", "stress-strength", "study", "merge"],
    ),
    ("What else is here?", &["models", "data", "completions"]),
];

pub fn with_overview(interface: Command) -> Command {
    let (styles, mut list) = (interface.get_styles(), String::new());
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    let width = interface.get_subcommands().map(|command| command.get_name().len()).max().unwrap_or(0);
    for (question, names) in QUESTIONS {
        list += &format!("{heading}{question}{heading:#}\n");
        for command in names.iter().filter_map(|name| interface.find_subcommand(name)) {
            let (name, about) = (command.get_name(), command.get_about().unwrap_or_default());
            list += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
        }
        list += "\n";
    }
    let template = format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{list}\
         {heading}Options of every command:{heading:#}\n{{options}}{{after-help}}"
    );
    interface.help_template(template)
}
