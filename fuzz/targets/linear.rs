//! Whatever is read as WCNF, OPB or cardinality constraints can be written and read back, and has one cost for a model.

#![no_main]

use libfuzzer_sys::fuzz_target;
use verdict_cnf::dimacs::{self, File, Strictness};
use verdict_cnf::linear::{self, Format, Instance};
use verdict_cnf::{Model, Var, input};

fn read(bytes: &[u8], is_opb: bool) -> Option<Instance> {
    let parse = |text: &mut input::Text<'_>| match is_opb {
        true => linear::parse_opb(text, Strictness::Relaxed).map(File::Linear),
        false => dimacs::parse_any(text, Strictness::Relaxed, true),
    };
    match input::parse(bytes, parse).map_err(|error| (error.to_string(), error.help())) {
        Ok(File::Linear(instance)) => Some(instance),
        _ => None,
    }
}

fuzz_target!(|bytes: &[u8]| {
    _ = Format::of_start(bytes);
    for instance in [true, false].into_iter().filter_map(|is_opb| read(bytes, is_opb)) {
        if instance.variable_count() > 10_000 || instance.constraint_count() == 0 {
            continue;
        }
        let mut text = Vec::new();
        linear::write(&mut text, &instance).unwrap();
        let again = read(&text, instance.format != Format::Wcnf).expect("what was written is read");
        assert_eq!(again.constraint_count(), instance.constraint_count());
        let [first, second] = [&instance, &again].map(|instance| {
            let variables = (0..instance.own_variable_count() as usize).map(Var::from_index);
            let odd =
                variables.filter(|&var| instance.name(var).bytes().last().is_some_and(|last| last % 2 == 1));
            instance.cost(&Model::new(instance.own_variable_count(), &odd.collect::<Vec<_>>()))
        });
        assert_eq!(first, second);
    }
});
