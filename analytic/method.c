#include "analytic/method.h"

const ll_method *const ll_methods[] = {
    NULL,
};

ll_status ll_default_method(const ll_system *system, const ll_method **method, ll_error *error)
{
    ll_status status = ll_fail(error, LL_NOT_APPLICABLE, "no formula covers this system");
    for (int m = 0; status != LL_OK && ll_methods[m]; m++) {
        *method = ll_methods[m];
        status = ll_methods[m]->accepts(system, error);
    }
    return status;
}
