//! The guest's commands on binary files, which a conformance case cannot hold.
//! What they should print for `object()` and the two libraries was recorded from the originals.

use crate::archives::samples::{seventh_ar, sixth_ar};
use crate::support::{MACHINES, Scratch};

/// Four bytes of text and two of data, their relocation words, and five symbols.
fn object() -> Vec<u8> {
    let words = |values: &[u16]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
    let symbols = [
        (b"_main\0\0\0", 0o42, 0),
        (b"_printf\0", 0o40, 0),
        (b"count\0\0\0", 3, 4),
        (b"_eightch", 0o40, 100),
        (b"x.o\0\0\0\0\0", 0o37, 2),
    ];
    let table = symbols.map(|(name, kind, value)| [name.to_vec(), words(&[kind, value])].concat());
    [words(&[0o407, 4, 2, 10, 60, 0, 0, 0, 0o240, 0o207, 7, 0, 0, 0]), table.concat()].concat()
}

fn with_objects() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("work/x.o", object());
    scratch.write("work/old.a", sixth_ar(&[("odd", b"odd"), ("x.o", &object())]));
    scratch.write("work/new.a", seventh_ar(&[("odd", b"odd"), ("x.o", &object())]));
    scratch
}

fn run(scratch: &Scratch, machine: &str, shell: &str, script: &str) -> String {
    let words = [
        "run",
        "--machine",
        machine,
        "--shell",
        shell,
        "--exact",
        "--put",
        "work",
        "--get",
        "got",
        "-c",
        script,
    ];
    scratch.shellmound(&words).out
}

#[test]
fn each_edition_describes_an_object_file_in_its_own_way() {
    let script = "nm x.o; nm -gn x.o; nm -u x.o; size x.o; file x.o old.a new.a; strip x.o; file x.o";
    let expected = [
        (
            "thompson",
            "000144C _eightch\n000000T _main\n      U _printf\n000004d count\n000002a x.o\n000000T _main\n      U _printf\n000144C _eightch\n_printf\n4+2+10=16 (20)\n\
             x.o:\texecutable\nold.a:\tarchive\nnew.a:\tdata\nx.o:\texecutable\n",
        ),
        (
            "pwb",
            "000144C _eightch\n000000T _main\n      U _printf\n000004d count\n000002a x.o\n000000T _main\n      U _printf\n000144C _eightch\n_printf\n4+2+10 = 16b = 020b\n\
             x.o:\texecutable not stripped\nold.a:\told archive\nnew.a:\tarchive\nx.o:\texecutable\n",
        ),
        (
            "bourne",
            "000144 C _eightch\n000000 T _main\n       U _printf\n000004 d count\n000002 f x.o\n000000 T _main\n       U _printf\n000144 C _eightch\n_printf\n4+2+10 = 16b = 020b\n\
             x.o:\texecutable not stripped\nold.a:\told archive\nnew.a:\tarchive\nx.o:\texecutable\n",
        ),
    ];
    for machine in MACHINES {
        for (shell, text) in expected {
            let scratch = with_objects();
            assert_eq!(run(&scratch, machine, shell, script), text, "{machine} {shell}");
            assert_eq!(
                scratch.read("got/x.o"),
                [&object()[..8], &[0, 0, 0, 0, 0, 0, 1, 0], &object()[16..22]].concat()
            );
        }
    }
}

#[test]
fn ar_reads_both_formats_and_writes_its_editions() {
    for machine in MACHINES {
        let scratch = with_objects();
        assert_eq!(run(&scratch, machine, "thompson", "ar d new.a; ar p old.a odd"), "odd");
        assert_eq!(scratch.read("got/new.a"), scratch.read("work/old.a"));
        let listed = run(&scratch, machine, "bourne", "ar tv new.a odd; ar d old.a; nm -uo old.a");
        assert_eq!(listed, "rw-r--r--  3/1      3 May 31 00:00 1977 odd\nold.a:x.o:_printf\n");
        assert!(scratch.read("got/old.a").starts_with(&scratch.read("work/new.a")[..20]));
    }
}

#[test]
fn ar_leaves_an_archive_alone_rather_than_lose_part_of_it() {
    let whole = seventh_ar(&[("first", b"1"), ("a-long-name", b"contents")]);
    for (shell, archive, message) in [
        ("thompson", &whole[..], "a-long-name -- too long for this archive format\n"),
        ("pwb", &whole[..whole.len() - 3], "phase error on a-long-name\n"),
    ] {
        let scratch = Scratch::new();
        scratch.write("work/x.a", archive);
        assert_eq!(run(&scratch, "pdp11", shell, "ar d x.a first"), message);
        assert_eq!(scratch.read("got/x.a"), archive);
    }
}

#[test]
fn a_stripped_program_still_runs_on_its_own_machine() {
    for machine in MACHINES {
        let scratch = Scratch::new();
        scratch.write("work/hi.c", "#include <stdio.h>\nint main(void) { puts(\"hi\"); return 0; }\n");
        scratch.shellmound(&["cc", "--machine", machine, "work/hi.c", "-o", "work/hi"]).ok();
        let printed =
            run(&scratch, machine, "bourne", "nm -g hi | grep -c ' _main$'; strip hi; ./hi; strip hi");
        assert_eq!(printed, "1\nhi\nhi already stripped\n");
        assert!(scratch.read("got/hi").len() < scratch.read("work/hi").len());
    }
}

#[test]
fn the_host_reads_the_guests_tar() {
    for machine in MACHINES {
        let scratch = with_objects();
        run(&scratch, machine, "bourne", "mkdir d; ln x.o d/y.o; tar cf x.tar x.o d");
        scratch.shellmound(&["disk", "get", "got/x.tar", "/", "out"]).ok();
        assert_eq!(scratch.read("out/d/y.o"), object());
    }
}
