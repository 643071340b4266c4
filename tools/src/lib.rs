//! Shellmound's C compiler, assembler, linker and file-system tools.
