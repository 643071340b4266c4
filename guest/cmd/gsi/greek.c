/* Greek letters and signs, made by striking ordinary characters a few steps apart. */
#include "gsi.h"
#include <edition.h>
#include <string.h>

/* What the original sends, with L, R, U and D for a step left, right, up and down. */
static const struct {
    char code;
    const char *strokes;
} drawings[] = {
    {'@', "L(RRR/LL"},                               /* nu */
    {'A', "LcRR(L"},                                 /* alpha */
    {'B', "BLLDD|RRUU"},                             /* beta */
    {'C', "LuRRRuLL"},                               /* omega */
    {'D', "oUU<DD"},                                 /* delta */
    {'E', "LL/RRRR\\LL"},                            /* Lambda */
    {'F', "o[]"},                                    /* Phi */
    {'G', "LL|RRUUU-DDDRR`LL"},                      /* Gamma */
    {'H', "[]-DDRR'LLLL`RRUU"},                      /* Psi */
    {'I', "tDRR~LLL~RU"},                            /* tau */
    {'J', "U-DDD\"D\"UUU"},                          /* pi */
    {'K', "oLLDD|UURR"},                             /* rho */
    {'L', "\\DDDDL'DL'UUUUURR"},                     /* lambda */
    {'M', "uLL,RR"},                                 /* mu */
    {'N', "nRRDD|LLUU"},                             /* eta */
    {'O', "O="},                                     /* Theta */
    {'P', "LL[]RRRR[]LLUUU-DDD"},                    /* Pi */
    {'Q', "cRD,LUUU<DD"},                            /* zeta */
    {'R', SIXTH ? ">DD-UUUUU-DDD" : ">DD-UUUUU-DD"}, /* Sigma */
    {'S', "<-"},                                     /* epsilon */
    {'T', "O-"},                                     /* theta */
    {'U', "o/"},                                     /* phi */
    {'V', "/-DDRR'LLLL'RRUU"},                       /* psi */
    {'W', "LL/DDD-RRRR-UUU\\LL"},                    /* Delta */
    {'X', "cRD,LUUUcLD`RD"},                         /* xi */
    {'Y', "oDRR~ULL"},                               /* sigma */
    {'Z', "ODDL-RR-LUU"},                            /* Omega */
    {'[', "LL\\UUU-RRRR-DDD/LL"},                    /* nabla */
    {'\\', ")R/L"},                                  /* gamma */
    {']', "oRD`LU`LU`RD"},                           /* partial */
    {'^', "|'RR`LLLDDDDDD'L`RRUUUUUU"},              /* integral */
    {'_', "-RRU,DLL"},                               /* not */
    {'o', "LLcRRRRoLL"},                             /* infinity */
};

static void draw(const char *strokes)
{
    static const char steps[] = "LRUD", motions[] = {'\b', ' ', UP, DOWN};
    toggle_plot_mode();
    for (; *strokes != '\0'; strokes++) {
        const char *step = strchr(steps, *strokes);
        send(step ? motions[step - steps] : *strokes, 1);
    }
    toggle_plot_mode();
    send(' ', 1);
}

void draw_special(int c)
{
    for (size_t i = 0; i < sizeof drawings / sizeof *drawings; i++) {
        if (drawings[i].code == c) {
            draw(drawings[i].strokes);
            return;
        }
    }
    send(c, 1);
}
