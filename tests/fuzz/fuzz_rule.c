/* An input is an admit rule. One that is accepted must compile, and give what a second reading of
 * it gives. */
#include "tests/fuzz/fuzz.h"

#include "tests/support/plain_rule.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int states[][4] = {{0, 0, 0, 0}, {1, 2, 3, 5}, {7, 1, 9, 0}};
    char *text = strndup((const char *)data, size);
    ll_rules *rules = NULL;
    ll_error error = {0};
    const ll_status status = ll_rules_open(system_with_rule(text), &rules, &error);
    INSIST(status == LL_OK || status == LL_BAD_INPUT || status == LL_TOO_LARGE);
    INSIST(status == LL_OK || (error.cause.text[0] && error.advice.text[0]));
    for (size_t s = 0; rules && s < sizeof states / sizeof *states; s++)
        INSIST(rule_agrees(rules, text, states[s], states[s] + 2));
    ll_rules_close(rules);
    free(text);
    return 0;
}
