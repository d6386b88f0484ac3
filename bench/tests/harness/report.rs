use crate::Desk;

const HEADER: &str = "group,file,shuffle,solver,status,evidence,limit_seconds,wall_seconds,cpu_seconds,peak_bytes,check_seconds,note\n";

/// With the limit of 8 s, `old` is charged 1, 4 and 16 s in the first group, and `new` 0.5, 2 and 8.
const RUNS: &str = "\
first,a,,old,sat,model,8,1,1,1048576,,
first,a,,new,sat,model,8,0.5,0.5,6291456,,
first,b,,old,unsat,known,8,4,4,4194304,,
first,b,,new,unsat,known,8,2,2,1048576,,
first,c,,old,timeout,,8,8.01,8,2097152,,
first,c,,new,sat,model,8,8,8,1048576,,
second,a,,old,unsat,proof,8,3,3,1048576,1,
second,a,,new,unknown,,8,0.1,0.1,1048576,,
";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("runs.csv", format!("{HEADER}{RUNS}"));
    desk
}

#[test]
fn figures_match_those_worked_out_on_paper() {
    let desk = desk();
    (desk.run("report runs.csv --per-file").expect(0, ""))
        .shows("| old | 2 | 7.000 | 4.000 | 4.0 | | new | 3 (1.50×) | 3.500 (0.50×) | 2.000 (0.50×) | 6.0 (1.50×) |")
        .shows("| old | 1 | 3.000 | 3.000 | 1.0 | | new | 0 (0.00×) | 16.000 (5.33×) | 16.000 (5.33×) | 1.0 (1.00×) |")
        .shows("| a | sat | 1.000 | 0.500 (0.50×) | 1.0 | 6.0 (6.00×) |")
        .shows("| c | sat | timeout | 8.000 | 2.0 | 1.0 (0.50×) |");
    desk.run("report runs.csv --baseline new").shows("| old | 2 (0.67×) | 7.000 (2.00×) |");
}

#[test]
fn several_files_are_compared_only_where_they_match() {
    let desk = desk();
    desk.write("more.csv", format!("{HEADER}first,d,,new,sat,model,8,7,7,1,,\n"));
    desk.run("report runs.csv more.csv").expect(0, "").shows("none to match: 1.").shows("| 3.500 (0.50×) |");
    desk.run("report runs.csv runs.csv").expect(0, "").shows("Solved of 6").shows("| 3.500 (0.50×) |");
    desk.write("more.csv", format!("{HEADER}first,a,7,new,unsat,,8,1,1,1,,\n"));
    desk.run("report runs.csv more.csv").expect(1, "WRONG new on first/a (shuffle 7)");
    desk.write("more.csv", format!("{HEADER}first,d,,new,sat,model,60,7,7,1,,\n"));
    desk.run("report runs.csv more.csv").expect(2, "limits of 8 s and 60 s");
    desk.write("more.csv", format!("{HEADER}first,d,,new,sat,model,8,NaN,7,1,,\n"));
    desk.run("report more.csv").expect(2, "line 2: `wall_seconds` is `NaN`");
}

#[test]
fn the_plot_has_a_rising_point_for_each_solved_run() {
    let desk = desk();
    desk.run("report runs.csv --plot cactus.svg").expect(0, "");
    let plot = desk.read("cactus.svg");
    let heights = |curve: &str| -> Vec<f64> {
        let points = curve.split('\'').next().unwrap().split_whitespace();
        points.map(|point| -point.split_once(',').unwrap().1.parse::<f64>().unwrap()).collect()
    };
    let panels = plot.split("<g ").skip(1);
    let curves: Vec<Vec<f64>> =
        panels.flat_map(|panel| panel.split("points='").skip(1).map(heights)).collect();
    assert_eq!(curves.iter().map(Vec::len).collect::<Vec<_>>(), [2, 3, 1, 0]);
    // On a logarithmic axis 0.5, 2 and 8 are evenly spaced, and 1 lies halfway between the first two.
    let (old, new) = (&curves[0], &curves[1]);
    assert!(new.is_sorted() && (new[0] + new[2] - 2.0 * new[1]).abs() < 0.3);
    assert!((new[0] + new[1] - 2.0 * old[0]).abs() < 0.3);
}
