//! The one description of the Prime 400's instructions.

use super::{Format, Instruction, Mode::*, Modes, Op::*, Relation::*, Subject::*};

macro_rules! rows {
    ($($mnemonic:literal $opcode:literal $format:ident $modes:ident => $op:expr;)*) => {
        &[$(Instruction {
            mnemonic: $mnemonic, opcode: $opcode, format: Format::$format, op: $op, modes: Modes::$modes,
        }),*]
    };
}

/// Every instruction. Where two rows match a word, the earlier gives its usual name.
pub const INSTRUCTIONS: &[Instruction] = rows! {
    // Memory references
    "jmp" 0o002000 Memory All => Jmp;
    "eal" 0o002004 Memory V => Eal;
    "eaa" 0o002004 Memory R => Eaa;
    "xec" 0o002010 Memory RAndV => Xec;
    "entr" 0o002014 Memory R => Entr;
    "lda" 0o004000 Memory All => Lda;
    "fld" 0o004004 Memory RAndV => Fld;
    "dfld" 0o004010 Memory RAndV => Dfld;
    "ldl" 0o004014 Memory V => Ldl;
    "jeq" 0o004014 Memory R => Jeq;
    "ana" 0o006000 Memory All => Ana;
    "stlr" 0o006004 Memory V => Stlr;
    "ora" 0o006010 Memory RAndV => Ora;
    "anl" 0o006014 Memory V => Anl;
    "jne" 0o006014 Memory R => Jne;
    "sta" 0o010000 Memory All => Sta;
    "fst" 0o010004 Memory RAndV => Fst;
    "dfst" 0o010010 Memory RAndV => Dfst;
    "stl" 0o010014 Memory V => Stl;
    "jle" 0o010014 Memory R => Jle;
    "era" 0o012000 Memory All => Era;
    "ldlr" 0o012004 Memory V => Ldlr;
    "erl" 0o012014 Memory V => Erl;
    "jgt" 0o012014 Memory R => Jgt;
    "add" 0o014000 Memory All => Add;
    "fad" 0o014004 Memory RAndV => Fad;
    "dfad" 0o014010 Memory RAndV => Dfad;
    "adl" 0o014014 Memory V => Adl;
    "jlt" 0o014014 Memory R => Jlt;
    "sub" 0o016000 Memory All => Sub;
    "fsb" 0o016004 Memory RAndV => Fsb;
    "dfsb" 0o016010 Memory RAndV => Dfsb;
    "sbl" 0o016014 Memory V => Sbl;
    "jge" 0o016014 Memory R => Jge;
    "jst" 0o020000 Memory All => Jst;
    "pcl" 0o020010 Memory V => Pcl;
    "crep" 0o020010 Memory R => Crep;
    "cas" 0o022000 Memory All => Cas;
    "fcs" 0o022004 Memory RAndV => Fcs;
    "dfcs" 0o022010 Memory RAndV => Dfcs;
    "cls" 0o022014 Memory V => Cls;
    "irs" 0o024000 Memory All => Irs;
    "eaxb" 0o024010 Memory V => Eaxb;
    "ima" 0o026000 Memory All => Ima;
    "ealb" 0o026010 Memory V => Ealb;
    "jsy" 0o030000 Memory V => Jsy;
    "eio" 0o030004 Memory V => Eio;
    "jsxb" 0o030010 Memory V => Jsxb;
    "stx" 0o032000 Memory All => Stx;
    "flx" 0o032004 Memory RAndV => Flx;
    "dflx" 0o032010 Memory V => Dflx;
    "jdx" 0o032010 Memory R => Jdx;
    "jix" 0o032014 Memory R => Jix;
    "ldx" 0o072000 Memory All => Ldx;
    "ldy" 0o072004 Memory V => Ldy;
    "sty" 0o072010 Memory V => Sty;
    "jsx" 0o072014 Memory RAndV => Jsx;
    "mpy" 0o034000 Memory All => Mpy;
    "fmp" 0o034004 Memory RAndV => Fmp;
    "dfmp" 0o034010 Memory RAndV => Dfmp;
    "mpl" 0o034014 Memory V => Mpl;
    "div" 0o036000 Memory All => Div;
    "fdv" 0o036004 Memory RAndV => Fdv;
    "dfdv" 0o036010 Memory RAndV => Dfdv;
    "dvl" 0o036014 Memory V => Dvl;
    "dld" 0o004000 Memory SAndR => Lda;
    "dst" 0o010000 Memory SAndR => Sta;
    "dad" 0o014000 Memory SAndR => Add;
    "dsb" 0o016000 Memory SAndR => Sub;

    // Input and output. V mode uses EIO instead.
    "ocp" 0o030000 Io SAndR => Pio;
    "sks" 0o070000 Io SAndR => Pio;
    "ina" 0o130000 Io SAndR => Pio;
    "ota" 0o170000 Io SAndR => Pio;

    // Modes and keys
    "e16s" 0o000011 None All => Enter(S16);
    "e32s" 0o000013 None All => Enter(S32);
    "e32r" 0o001013 None All => Enter(R32);
    "e64r" 0o001011 None All => Enter(R64);
    "e64v" 0o000010 None All => Enter(V64);
    "e32i" 0o001010 None All => E32i;
    "sgl" 0o000005 None All => Sgl;
    "dbl" 0o000007 None All => Dbl;
    "tka" 0o001005 None All => Tka;
    "tak" 0o001015 None All => Tak;
    "scb" 0o140600 None All => Scb;
    "rcb" 0o140200 None All => Rcb;
    "csa" 0o140320 None All => Csa;
    "ink" 0o000043 None All => Ink;
    "otk" 0o000405 None All => Otk;
    "sca" 0o000041 None All => Sca;

    // Registers
    "cra" 0o140040 None All => Cra;
    "crb" 0o140015 None All => Crb;
    "crbx" 0o140014 None All => Crbx;
    "crl" 0o140010 None All => Crl;
    "cre" 0o141404 None All => Cre;
    "crle" 0o141410 None All => Crle;
    "cal" 0o141050 None All => Cal;
    "car" 0o141044 None All => Car;
    "tab" 0o140314 None All => Tab;
    "tba" 0o140604 None All => Tba;
    "tax" 0o140504 None All => Tax;
    "txa" 0o141034 None All => Txa;
    "tay" 0o140505 None All => Tay;
    "tya" 0o141124 None All => Tya;
    "iab" 0o000201 None All => Iab;
    "ile" 0o141414 None All => Ile;
    "ica" 0o141340 None All => Ica;
    "xca" 0o140104 None All => Xca;
    "xcb" 0o140204 None All => Xcb;
    "icl" 0o141140 None All => Icl;
    "icr" 0o141240 None All => Icr;
    "a1a" 0o141206 None All => A1a;
    "a2a" 0o140304 None All => A2a;
    "s1a" 0o140110 None All => S1a;
    "s2a" 0o140310 None All => S2a;
    "aca" 0o141216 None All => Aca;
    "adll" 0o141000 None All => Adll;
    "tca" 0o140407 None All => Tca;
    "tcl" 0o141210 None All => Tcl;
    "cma" 0o140401 None All => Cma;
    "chs" 0o140024 None All => Chs;
    "ssp" 0o140100 None All => Ssp;
    "ssm" 0o140500 None All => Ssm;
    "pida" 0o000115 None All => Pida;
    "pidl" 0o000305 None All => Pidl;
    "pima" 0o000015 None All => Pima;
    "piml" 0o000301 None All => Piml;
    "pid" 0o000211 None All => Pid;
    "pim" 0o000205 None All => Pim;
    "nrm" 0o000101 None All => Nrm;
    "cea" 0o000111 None All => Cea;
    "lt" 0o140417 None All => LoadTrue;
    "lf" 0o140416 None All => LoadFalse;

    // Shifts
    "arl" 0o040400 Shift All => Arl;
    "ars" 0o040500 Shift All => Ars;
    "arr" 0o040600 Shift All => Arr;
    "all" 0o041400 Shift All => All;
    "als" 0o041500 Shift All => Als;
    "alr" 0o041600 Shift All => Alr;
    "lrl" 0o040000 Shift All => Lrl;
    "lrs" 0o040100 Shift All => Lrs;
    "lrr" 0o040200 Shift All => Lrr;
    "lll" 0o041000 Shift All => Lll;
    "lls" 0o041100 Shift All => Lls;
    "llr" 0o041200 Shift All => Llr;

    // Branches
    "bix" 0o141334 Branch All => Bix;
    "bdx" 0o140734 Branch All => Bdx;
    "biy" 0o141324 Branch All => Biy;
    "bdy" 0o140724 Branch All => Bdy;
    "bcs" 0o141704 Branch All => Bcs;
    "bcr" 0o141705 Branch All => Bcr;
    "bls" 0o141706 Branch All => Bls;
    "blr" 0o141707 Branch All => Blr;
    "cgt" 0o001314 None All => Cgt;
    "blt" 0o140614 Branch All => Branch(A, Lt);
    "ble" 0o140610 Branch All => Branch(A, Le);
    "beq" 0o140612 Branch All => Branch(A, Eq);
    "bne" 0o140613 Branch All => Branch(A, Ne);
    "bge" 0o140615 Branch All => Branch(A, Ge);
    "bgt" 0o140611 Branch All => Branch(A, Gt);
    "bllt" 0o140614 Branch All => Branch(A, Lt);
    "blle" 0o140700 Branch All => Branch(L, Le);
    "bleq" 0o140702 Branch All => Branch(L, Eq);
    "blne" 0o140703 Branch All => Branch(L, Ne);
    "blge" 0o140615 Branch All => Branch(A, Ge);
    "blgt" 0o140701 Branch All => Branch(L, Gt);
    "bflt" 0o141614 Branch All => Branch(Float, Lt);
    "bfle" 0o141610 Branch All => Branch(Float, Le);
    "bfeq" 0o141612 Branch All => Branch(Float, Eq);
    "bfne" 0o141613 Branch All => Branch(Float, Ne);
    "bfge" 0o141615 Branch All => Branch(Float, Ge);
    "bfgt" 0o141611 Branch All => Branch(Float, Gt);
    "bclt" 0o141604 Branch All => Branch(Codes, Lt);
    "bcle" 0o141600 Branch All => Branch(Codes, Le);
    "bceq" 0o141602 Branch All => Branch(Codes, Eq);
    "bcne" 0o141603 Branch All => Branch(Codes, Ne);
    "bcge" 0o141605 Branch All => Branch(Codes, Ge);
    "bcgt" 0o141601 Branch All => Branch(Codes, Gt);
    "bmlt" 0o141707 Branch All => Blr;
    "bmle" 0o141711 Branch All => Branch(Magnitude, Le);
    "bmeq" 0o141602 Branch All => Branch(Codes, Eq);
    "bmne" 0o141603 Branch All => Branch(Codes, Ne);
    "bmge" 0o141706 Branch All => Bls;
    "bmgt" 0o141710 Branch All => Branch(Magnitude, Gt);

    // Loading A with the truth of a test
    "llt" 0o140410 None All => Logicize(A, Lt);
    "lle" 0o140411 None All => Logicize(A, Le);
    "leq" 0o140413 None All => Logicize(A, Eq);
    "lne" 0o140412 None All => Logicize(A, Ne);
    "lge" 0o140414 None All => Logicize(A, Ge);
    "lgt" 0o140415 None All => Logicize(A, Gt);
    "lllt" 0o140410 None All => Logicize(A, Lt);
    "llle" 0o141511 None All => Logicize(L, Le);
    "lleq" 0o141513 None All => Logicize(L, Eq);
    "llne" 0o141512 None All => Logicize(L, Ne);
    "llge" 0o140414 None All => Logicize(A, Ge);
    "llgt" 0o141515 None All => Logicize(L, Gt);
    "lflt" 0o141110 None All => Logicize(Float, Lt);
    "lfle" 0o141111 None All => Logicize(Float, Le);
    "lfeq" 0o141113 None All => Logicize(Float, Eq);
    "lfne" 0o141112 None All => Logicize(Float, Ne);
    "lfge" 0o141114 None All => Logicize(Float, Ge);
    "lfgt" 0o141115 None All => Logicize(Float, Gt);
    "lclt" 0o141500 None All => Logicize(Codes, Lt);
    "lcle" 0o141501 None All => Logicize(Codes, Le);
    "lceq" 0o141503 None All => Logicize(Codes, Eq);
    "lcne" 0o141502 None All => Logicize(Codes, Ne);
    "lcge" 0o141504 None All => Logicize(Codes, Ge);
    "lcgt" 0o141505 None All => Logicize(Codes, Gt);

    // Skips
    "smi" 0o101400 None All => Skip(A, Lt);
    "sle" 0o101220 None All => Skip(A, Le);
    "sze" 0o100040 None All => Skip(A, Eq);
    "snz" 0o101040 None All => Skip(A, Ne);
    "spl" 0o100400 None All => Skip(A, Ge);
    "sgt" 0o100220 None All => Skip(A, Gt);
    "fsmi" 0o140512 None All => Skip(Float, Lt);
    "fsle" 0o140514 None All => Skip(Float, Le);
    "fsze" 0o140510 None All => Skip(Float, Eq);
    "fsnz" 0o140511 None All => Skip(Float, Ne);
    "fspl" 0o140513 None All => Skip(Float, Ge);
    "fsgt" 0o140515 None All => Skip(Float, Gt);
    "skp" 0o100000 None All => Skp;
    "slz" 0o100100 None All => Slz;
    "sln" 0o101100 None All => Sln;
    "src" 0o100001 None All => Src;
    "ssc" 0o101001 None All => Ssc;
    "smcr" 0o100200 None All => Smcr;
    "smcs" 0o101200 None All => Smcs;
    "sar" 0o100260 Bit All => Sar;
    "sas" 0o101260 Bit All => Sas;
    "snr" 0o100240 Bit All => Snr;
    "sns" 0o101240 Bit All => Sns;
    "irx" 0o140114 None All => Irx;
    "drx" 0o140210 None All => Drx;
    "caz" 0o140214 None All => Caz;
    "ssr" 0o100036 None All => Ssr;
    "sr1" 0o100020 None All => Ssr;
    "sr2" 0o100010 None All => Ssr;
    "sr3" 0o100004 None All => Ssr;
    "sr4" 0o100002 None All => Ssr;
    "sss" 0o101036 None All => Sss;
    "ss1" 0o101020 None All => Sss;
    "ss2" 0o101010 None All => Sss;
    "ss3" 0o101004 None All => Sss;
    "ss4" 0o101002 None All => Sss;

    // Calls
    "prtn" 0o000611 None All => Prtn;
    "argt" 0o000605 None All => Argt;
    "calf" 0o000705 Pointer All => Calf;
    "stex" 0o001315 None All => Stex;
    "svc" 0o000505 None All => Svc;
    "rsav" 0o000715 Pointer All => Rsav;
    "rrst" 0o000717 Pointer All => Rrst;
    "rtn" 0o000105 None All => Rtn;
    "nop" 0o000001 None All => Nop;
    "nop" 0o101000 None All => Nop;

    // Atomic stores and queues
    "stac" 0o001200 Pointer All => Stac;
    "stlc" 0o001204 Pointer All => Stlc;
    "atq" 0o141717 Pointer All => Atq;
    "abq" 0o141716 Pointer All => Abq;
    "rtq" 0o141714 Pointer All => Rtq;
    "rbq" 0o141715 Pointer All => Rbq;
    "tstq" 0o141757 Pointer All => Tstq;

    // Fields and characters
    "eafa0" 0o001300 Pointer All => Eafa;
    "eafa1" 0o001310 Pointer All => Eafa;
    "alfa0" 0o001301 None All => Alfa;
    "alfa1" 0o001311 None All => Alfa;
    "ldc0" 0o001302 None All => Ldc;
    "ldc1" 0o001312 None All => Ldc;
    "lfli0" 0o001303 Number All => Lfli;
    "lfli1" 0o001313 Number All => Lfli;
    "stfa0" 0o001320 Pointer All => Stfa;
    "stfa1" 0o001330 Pointer All => Stfa;
    "tlfl0" 0o001321 None All => Tlfl;
    "tlfl1" 0o001331 None All => Tlfl;
    "stc0" 0o001322 None All => Stc;
    "stc1" 0o001332 None All => Stc;
    "tfll0" 0o001323 None All => Tfll;
    "tfll1" 0o001333 None All => Tfll;

    // Floating point
    "fcm" 0o140530 None All => Fcm;
    "dfcm" 0o140574 None All => Dfcm;
    "frn" 0o140534 None All => Frn;
    "fdbl" 0o140016 None All => Fdbl;
    "flta" 0o140532 None All => Flta;
    "fltl" 0o140535 None All => Fltl;
    "inta" 0o140531 None All => Inta;
    "intl" 0o140533 None All => Intl;
    "flot" 0o140550 None All => Flot;
    "int" 0o140554 None All => Int;

    // Interrupts and processes
    "enb" 0o000401 None All => Enb;
    "inh" 0o001001 None All => Inh;
    "cai" 0o000411 None All => Cai;
    "esim" 0o000415 None All => Esim;
    "evim" 0o000417 None All => Evim;
    "irtn" 0o000601 None All => Irtn;
    "irtc" 0o000603 None All => Irtc;
    "wait" 0o000315 Pointer All => Wait;
    "nfye" 0o001210 Pointer All => Nfye;
    "nfyb" 0o001211 Pointer All => Nfyb;
    "inen" 0o001214 Pointer All => Inen;
    "inbn" 0o001215 Pointer All => Inbn;
    "inec" 0o001216 Pointer All => Inec;
    "inbc" 0o001217 Pointer All => Inbc;

    // Machine control
    "hlt" 0o000000 None All => Hlt;
    "lpsw" 0o000711 Pointer All => Lpsw;
    "itlb" 0o000615 None All => Itlb;
    "lpid" 0o000617 None All => Lpid;
    "stpm" 0o000024 None All => Stpm;
    "emcm" 0o000503 None All => Emcm;
    "lmcm" 0o000501 None All => Lmcm;
    "rmc" 0o000021 None All => Rmc;
    "viry" 0o000311 None All => Viry;
    "mdei" 0o001304 None All => Diagnose;
    "mdii" 0o001305 None All => Diagnose;
    "mdrs" 0o001306 None All => Diagnose;
    "mdwc" 0o001307 None All => Diagnose;
    "mdiw" 0o001324 None All => Diagnose;

    // String and decimal instructions
    "ztrn" 0o001110 None All => Unimplemented;
    "zed" 0o001111 None All => Unimplemented;
    "xed" 0o001112 None All => Unimplemented;
    "zmv" 0o001114 None All => Unimplemented;
    "zmvd" 0o001115 None All => Unimplemented;
    "zfil" 0o001116 None All => Unimplemented;
    "zcm" 0o001117 None All => Unimplemented;
    "xad" 0o001100 None All => Unimplemented;
    "xmv" 0o001101 None All => Unimplemented;
    "xcm" 0o001102 None All => Unimplemented;
    "xmp" 0o001104 None All => Unimplemented;
    "xdv" 0o001107 None All => Unimplemented;
    "xbtd" 0o001145 None All => Unimplemented;
    "xdtb" 0o001146 None All => Unimplemented;
};
