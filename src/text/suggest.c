#include "src/text/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 48, LONGEST_LIST = 240 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours. */
static int edit_distance(const char *a, const char *b)
{
    const int a_length = (int)strnlen(a, LONGEST_WORD), b_length = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void ll_offer(ll_suggestion *suggestion, const char *candidate)
{
    const int length = (int)strnlen(suggestion->word, LONGEST_WORD);
    const int distance = edit_distance(suggestion->word, candidate);
    const bool is_part =
        length >= 3 && strlen(candidate) >= 3 &&
        (strstr(candidate, suggestion->word) || strstr(suggestion->word, candidate));
    /* People seldom get the first letter wrong, so it breaks a tie. */
    const int rank = 2 * distance + !same_letter(*suggestion->word, *candidate);
    if ((distance <= (length + 1) / 3 || is_part) &&
        (!suggestion->nearest || rank < suggestion->distance)) {
        suggestion->nearest = candidate;
        suggestion->distance = rank;
    }
    const char *listed = suggestion->listed.text;
    const size_t listed_length = strlen(listed);
    if (listed_length < LONGEST_LIST)
        ll_describe(&suggestion->listed, "%s%s%s", listed, listed_length ? ", " : "", candidate);
    else if (strcmp(listed + listed_length - 3, "...") != 0)
        ll_describe(&suggestion->listed, "%s, ...", listed);
}

ll_message ll_advice(const ll_suggestion *suggestion)
{
    ll_message advice;
    if (suggestion->nearest)
        ll_describe(&advice, "did you mean '%s'?", suggestion->nearest);
    else if (suggestion->listed.text[0])
        ll_describe(&advice, "use one of: %s", suggestion->listed.text);
    else
        ll_describe(&advice, "there are none yet, so add it");
    return advice;
}
