//! The systems that `shellmound systems` knows, and where each is published.

use super::release::Release;
use super::subsystem::SECOND_TAPE;
use super::system::Identity;

pub struct Entry {
    pub name: &'static str,
    pub identity: Identity,
    pub year: u16,
    pub origin: &'static str,
    pub licence: Licence,
    /// Pinned to a commit, so that what lies there cannot change.
    pub address: &'static str,
    pub media: &'static [Medium],
    /// In place of `media`.
    pub archive: Option<Archive>,
}

/// An archive under the entry's address. It is packed afresh for each request, so only its contents have a digest.
pub struct Archive {
    pub name: &'static str,
    /// The files and folders in it that matter.
    pub parts: &'static [&'static str],
    /// Of each of their files in the order of the names: its path, a zero, its length in decimal, a zero and its bytes.
    pub sha256: &'static str,
}

/// A file under the entry's address.
pub struct Medium {
    pub name: &'static str,
    pub bytes: u64,
    pub sha256: &'static str,
}

pub struct Licence {
    pub in_brief: &'static str,
    pub in_full: &'static str,
}

const CALDERA: Licence = Licence {
    in_brief: "Caldera, BSD-style",
    in_full: "In 2002 Caldera International put the 16-bit Unix versions 1 to 7 under a BSD-style licence, \
        which asks for its notice to be kept and for an acknowledgement in advertising.",
};

const UNCLEAR: Licence = Licence {
    in_brief: "unclear",
    in_full: "We know of none. Caldera's licence of 2002 covers the Sixth Edition, from which PWB/UNIX \
        grew, but does not name PWB/UNIX itself. It is in public archives for study.",
};

const NONE_STATED: Licence = Licence {
    in_brief: "none stated",
    in_full: "None is stated. The manuals bear Georgia Tech's copyright, and the loader and some library routines \
        are Prime Computer's. One of its authors keeps it in a public repository for study.",
};

pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "v1",
        identity: Identity::FirstEdition,
        year: 1972,
        origin: "Bell Laboratories; the kernel as retyped from a listing of June 1972, with the Second Edition's \
            commands, on two packs kept in xreinheitx/unix-1 on GitHub",
        licence: CALDERA,
        address: "https://raw.githubusercontent.com/xreinheitx/unix-1/b87326ef43fd3696d186f73364285276369ddd9a/images",
        media: &[
            Medium {
                name: "rf0.dsk",
                bytes: 509_952,
                sha256: "68ef1f952a8808e828cc81e3ab783632edf1674b1da67ae91ab779fc42ffc8d2",
            },
            Medium {
                name: "rk0.dsk",
                bytes: 2_490_368,
                sha256: "9f8e7ae1ac2ae313447c561cf9bcad48a32d6a8cc0b7cddda9480ae818a257bc",
            },
        ],
        archive: None,
    },
    Entry {
        name: "v4",
        identity: Identity::Unix(Release::Fourth),
        year: 1974,
        origin: "Bell Laboratories; the tape that was sent to the University of Utah, as kept in \
            thaliaarchi/unix-v4-demo on GitHub",
        licence: CALDERA,
        address: "https://raw.githubusercontent.com/thaliaarchi/unix-v4-demo/5ba9f910d610a51b1253888a0cbe98b1046e901b",
        media: &[Medium {
            name: "utah_unix_v4.tap",
            bytes: 2_572_452,
            sha256: "43e912bb7a5fcc5f421eac30cf87b9e01417f547b248ce5f902fad14eb87b8a2",
        }],
        archive: None,
    },
    Entry {
        name: "v5",
        identity: Identity::Unix(Release::Fifth),
        year: 1974,
        origin: "Bell Laboratories; an RK05 pack, as kept in hansake/My_PiDP-11 on GitHub",
        licence: CALDERA,
        address: "https://raw.githubusercontent.com/hansake/My_PiDP-11/619ea7d65cc36c603ce92b1833142f29c893d762/systems/unix5",
        media: &[Medium {
            name: "v5root.rk",
            bytes: 2_494_464,
            sha256: "ee0b801e22a892f8e73e7674102cefc2383f6bbccdb3aef66a998243ed325340",
        }],
        archive: None,
    },
    Entry {
        name: "v6",
        identity: Identity::Unix(Release::Sixth),
        year: 1975,
        origin: "Bell Laboratories; the distribution tape, as kept in timnewsham/myv6 on GitHub",
        licence: CALDERA,
        address: "https://raw.githubusercontent.com/timnewsham/myv6/ee1f00de1e90c0fd4bffe482bb57da855ffc5bcc",
        media: &[Medium {
            name: "dist.tap.gz",
            bytes: 2_172_927,
            sha256: "d9ea19df6775334b1a53b921c8fc76d8ffc6ab96f17ae984ba4ee7feebe35dd5",
        }],
        archive: None,
    },
    Entry {
        name: "pwb1",
        identity: Identity::Unix(Release::Workbench),
        year: 1977,
        origin: "Bell Laboratories; the root, /usr and /sys tapes, as kept in jonathangray/pwb on GitHub",
        licence: UNCLEAR,
        address: "https://raw.githubusercontent.com/jonathangray/pwb/149e8b3eab01e140941a9c2df259727ef833e9e5",
        media: &[
            Medium {
                name: "pwb_root.tap.gz",
                bytes: 948_318,
                sha256: "7f4055565e0eea175eb44598b6bbbb2ea397742b1d57e87329195f8739658257",
            },
            Medium {
                name: "pwb_usr.tap.gz",
                bytes: 1_059_167,
                sha256: "5c88ee0a3191ad54f90fbe2464f5944809a8886744d7810ec1fede42d9a821af",
            },
            Medium {
                name: "pwb_sys.tap.gz",
                bytes: 1_000_681,
                sha256: "3909eb0c9b67bf9e75066121803a6ff73f759a02992ba88b518f036dca44cbaa",
            },
        ],
        archive: None,
    },
    Entry {
        name: "v7",
        identity: Identity::Unix(Release::Seventh),
        year: 1979,
        origin: "Bell Laboratories; Keith Bostic's distribution tape, as kept in narukeh/research_unix_v7 on GitHub",
        licence: CALDERA,
        address: "https://raw.githubusercontent.com/narukeh/research_unix_v7/c14debeab00db8a2bed31bbdee4373b9559902c4/www.tuhs.org/Archive/Distributions/Research/Keith_Bostic_v7",
        media: &[Medium {
            name: "v7.tap.gz",
            bytes: 3_689_655,
            sha256: "2946ca6b99fd5ecf3d8665120fdaa07f7a8f88b6ffb15cc09dc790bd03b0d408",
        }],
        archive: None,
    },
    Entry {
        name: "swt84",
        identity: Identity::Subsystem,
        year: 1984,
        origin: "Georgia Institute of Technology; a dump of its disk, as kept in arnoldrobbins/gt-swt on GitHub",
        licence: NONE_STATED,
        address: "https://codeload.github.com/arnoldrobbins/gt-swt/tar.gz",
        media: &[],
        archive: Some(Archive {
            name: "d10eabb02db36541202e1abb068e16bc6ee283d1",
            parts: &["swt_b/MFD", SECOND_TAPE],
            sha256: "72ca70ac269a0137a54ce666fca5bb39aae1f5b730fd17e45bc7b3e2bd9504f6",
        }),
    },
];

pub fn find(name: &str) -> Option<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name == name)
}

pub fn names() -> String {
    ENTRIES.iter().map(|entry| entry.name).collect::<Vec<_>>().join(", ")
}
