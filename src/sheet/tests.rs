use super::*;

fn pairs(text: &str) -> Result<Vec<(f64, f64)>, String> {
    let pairs = Sheet::parse(text)?.pairs(&["light", "cd", "nit"], &["watts", "power", "w"])?;
    Ok(pairs.into_iter().map(|(_, x, y)| (x, y)).collect())
}

#[test]
fn one_table_in_many_spellings() {
    for text in [
        "20,0.5\n1200,2.5",
        "sep=;\n20;0,5\n1.200;2,5\n",
        "20\t0.5\n1,200\t2.5",
        "20, \"0,5\"\n\"1 200\", \"2,5\"",
        "light   power (mW)\n  20    500\n1200   2500",
        "20 nits 500 mW\n1.2e3 nits 2.5 W",
        "| Light | Watts |\n|---|---|\n| 20 | 0.5 |\n| 1200 | 2.5 |",
        "7\" panel, bench 2\nRoom,25\n\nLight,Power\ncd/m²,mW\n20,500\n1200,2500\nTotal,3000\nBy A, on 3 May",
        ",,,\n,Watts,Light,Notes\n,0.5,20,\"dim,\nand cold\"\n,,,\n,2.5,1200,\n\n,Mains,230",
        "Step,Volts,Light,Power [W]\n1,12,20,0.5\n2,12,1200,2.5",
        "# watts,light\n0.5,20 # dim\n# 1,\"600\n2.5,1200",
        "low,20,0.5\nhigh,1200,2.5",
    ] {
        assert_eq!(pairs(text), Ok(vec![(20.0, 0.5), (1200.0, 2.5)]), "{text}");
    }
}

#[test]
fn doubt_is_an_error_that_names_its_line() {
    for (text, words) in [
        ("", "no rows"),
        ("a,b\n\n0,1\n\n\n1,x", "line 6: 'x' is not a number"),
        ("0,1\n1OO,2\n200,3", "line 2: '1OO'"),
        ("off,0\n1,2\n2,3", "line 1: 'off'"),
        ("1,2\n2,3\nfull,4", "line 3: 'full'"),
        ("1,2\n#N/A,3\n3,4", "line 2: '#N/A'"),
        ("1,2\n2,\n3,4", "line 2: a value is missing"),
        ("1,2\n2;3\n3,4", "line 2: '2;3'"),
        ("1,2\n2,3\n3,4\n4,4,5", "line 4: it has 3 values"),
        ("20\t1\n1,200\t2", "line 2: '1,200' may have"),
        ("1,2 W\n2,3 V", "line 2: '3 V' is not in the unit"),
        ("a,b\n1,2\nc,d\n3,4", "line 3: a second table"),
        ("light,power,power\n1,2,3", "line 2: expected two values"),
    ] {
        assert!(pairs(text).is_err_and(|error| error.contains(words)), "{text}: {:?}", pairs(text));
    }
}

#[test]
fn a_grid_keeps_its_rows_and_their_lines() {
    let rows = Sheet::parse("Channels\n\ntop;0;1;2\nbottom;5;4;-3\n").unwrap().rows;
    assert_eq!(
        rows,
        [Row { line: 3, values: vec![0.0, 1.0, 2.0] }, Row { line: 4, values: vec![5.0, 4.0, -3.0] }]
    );
    assert_eq!(Sheet::parse("share\n100%\n50%").unwrap().rows[1].values, [0.5]);
}
