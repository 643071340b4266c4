/* A tape is a row of blocks: for each file a header and its contents, and at the end two of zeros. */
#pragma once
#include <objects.h>
#include <stdio.h>

#define BLOCK_BYTES 512
#define NAME_BYTES 100
#define PREFIX_BYTES 155
#define MOST_BLOCKING 20

/* The Seventh Edition writes the first two. Later systems add others, of which we know one. */
enum { PLAIN_FILE = '0', LINK = '1', DIRECTORY = '5' };

typedef struct {
    char path[PREFIX_BYTES + 1 + NAME_BYTES + 1];
    int kind;
    char link[NAME_BYTES + 1];
    Member details; /* its name is not used */
} Header;

typedef struct {
    bool verbose, asks, keeps_dates, wants_all_links, only_newer;
    int blocking; /* 0 if it was not given */
} Options;

extern Options options;

/* main.c. Under the key `w`, asks whether to go ahead. */
bool confirmed(int action, const Header *header);

/* tape.c */
extern int tape;
void read_block(char *block);
void write_block(const char *block);
/* Writes the blocks that end the tape. */
void finish_tape(void);
/* False at the end of the tape. */
bool read_header(Header *header);
void write_header(const Header *header);
long blocks_of(const Header *header);
void skip_contents(const Header *header);

/* create.c and extract.c. The paths are ended by NULL. */
void seek_end_of_tape(void);
void add_paths(char **paths);
void list_tape(char **paths);
void extract_tape(char **paths);
