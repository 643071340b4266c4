/* Whose commands a program imitates. A command that includes this is built once for each edition.
 * The three names are constants, so the compiler drops what `if (SIXTH)` rules out. */
#pragma once

#define EDITION_SIXTH 1
#define EDITION_PWB 2
#define EDITION_SEVENTH 3

#ifndef EDITION
#define EDITION EDITION_SEVENTH
#endif

#define SIXTH (EDITION == EDITION_SIXTH)
#define PWB (EDITION == EDITION_PWB)
#define SEVENTH (EDITION == EDITION_SEVENTH)

#define BY_EDITION(sixth, pwb, seventh) (SIXTH ? (sixth) : PWB ? (pwb) : (seventh))
