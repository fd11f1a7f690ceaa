/* losslab._core: the public C interface, as Python sees it. losslab/_core.pyi states each function.
 *
 * The work runs without the GIL. A callback takes it back, and an exception that it leaves set
 * cancels the work and then reaches the caller untouched. */
#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x03090000 /* one build serves Python 3.9 and all later ones */
#include <Python.h>

#include <losslab/losslab.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char capsule_name[] = "losslab.answer";

/* A file's name need not be UTF-8, and a message may quote it. */
static PyObject *text_of(const char *text)
{
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

static int leave_callback(PyGILState_STATE state, PyObject *returned)
{
    const int stops = !returned;
    Py_XDECREF(returned);
    PyGILState_Release(state);
    return stops;
}

/* Calling into Python also runs its signal handlers, which is how Ctrl-C gets through. */
static int on_progress(void *watcher, double done)
{
    const PyGILState_STATE state = PyGILState_Ensure();
    const bool may_call = !PyErr_Occurred() && PyErr_CheckSignals() == 0;
    return leave_callback(state,
                          may_call ? PyObject_CallMethod(watcher, "progress", "d", done) : NULL);
}

static int on_message(void *watcher, int is_warning, const char *text)
{
    const PyGILState_STATE state = PyGILState_Ensure();
    const char *method = is_warning ? "warn" : "notify";
    return leave_callback(
        state, PyErr_Occurred() ? NULL : PyObject_CallMethod(watcher, method, "N", text_of(text)));
}

/* A row that is refused fails the score, with the library's own message. */
static bool give_rows(PyObject *rows, losslab_sheet *sheet)
{
    const Py_ssize_t count = PyList_Size(rows);
    for (Py_ssize_t r = 0; r < count; r++) {
        const char *subject = NULL, *measure = NULL;
        double value = 0;
        if (!PyArg_ParseTuple(PyList_GetItem(rows, r), "yyd", &subject, &measure, &value))
            return false;
        losslab_give(sheet, subject, measure, value);
    }
    return count >= 0;
}

static int on_point(void *function, const char *scenario_json, losslab_sheet *sheet)
{
    const PyGILState_STATE state = PyGILState_Ensure();
    PyObject *rows = PyErr_Occurred() ? NULL : PyObject_CallFunction(function, "s", scenario_json);
    if (rows && !give_rows(rows, sheet))
        Py_CLEAR(rows);
    return leave_callback(state, rows);
}

static void free_answer(PyObject *capsule)
{
    losslab_answer_free(PyCapsule_GetPointer(capsule, capsule_name));
}

static int answer_in(PyObject *capsule, void *answer)
{
    *(losslab_answer **)answer = PyCapsule_GetPointer(capsule, capsule_name);
    return *(losslab_answer **)answer != NULL;
}

typedef struct {
    const char *command, *source;
    int is_path;
    const char **options;
    losslab_scenario *scenario;
} question;

/* The question borrows from the tuples, which cannot change while the GIL is released. */
static bool prepare(question *asked, PyObject *options, PyObject *functions, PyObject *watcher)
{
    asked->options = (const char **)calloc((size_t)PyTuple_Size(options) + 1, sizeof(char *));
    asked->scenario = losslab_scenario_new();
    bool has_memory = asked->options && asked->scenario;
    for (Py_ssize_t i = 0; has_memory && i < PyTuple_Size(options); i++) {
        asked->options[i] = PyBytes_AsString(PyTuple_GetItem(options, i));
        if (!asked->options[i])
            return false;
    }
    for (Py_ssize_t i = 0; has_memory && i < PyTuple_Size(functions); i++) {
        const char *name = NULL;
        PyObject *function = NULL;
        if (!PyArg_ParseTuple(PyTuple_GetItem(functions, i), "yO", &name, &function))
            return false;
        has_memory =
            losslab_add_approximation(asked->scenario, name, on_point, function) == LOSSLAB_OK;
    }
    if (!has_memory) {
        PyErr_NoMemory();
        return false;
    }
    losslab_on_progress(asked->scenario, on_progress, watcher);
    losslab_on_message(asked->scenario, on_message, watcher);
    return true;
}

static const char *fault_of(losslab_status status)
{
    switch (status) {
    case LOSSLAB_OK:
    case LOSSLAB_INCOMPLETE:
        return "";
    case LOSSLAB_BAD_INPUT:
    case LOSSLAB_TOO_LARGE:
    case LOSSLAB_NOT_APPLICABLE:
        return "input";
    case LOSSLAB_NO_MEMORY:
        return "memory";
    default:
        return "other";
    }
}

static PyObject *work(const question *asked)
{
    losslab_answer *answer = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    losslab_status status =
        (asked->is_path ? losslab_load_file : losslab_load_text)(asked->scenario, asked->source);
    if (status == LOSSLAB_OK)
        status = losslab_ask(asked->scenario, asked->command, asked->options, &answer);
    PyEval_RestoreThread(thread);
    PyObject *held = PyErr_Occurred() ? NULL
                     : answer         ? PyCapsule_New(answer, capsule_name, free_answer)
                                      : Py_BuildValue("");
    if (!held) {
        losslab_answer_free(answer);
        return NULL;
    }
    return Py_BuildValue("NsN", held, fault_of(status), text_of(losslab_messages(asked->scenario)));
}

static PyObject *ask(PyObject *module, PyObject *arguments)
{
    (void)module;
    question asked = {0};
    PyObject *options = NULL, *functions = NULL, *watcher = NULL;
    if (!PyArg_ParseTuple(arguments, "sypO!O!O", &asked.command, &asked.source, &asked.is_path,
                          &PyTuple_Type, &options, &PyTuple_Type, &functions, &watcher))
        return NULL;
    PyObject *outcome = prepare(&asked, options, functions, watcher) ? work(&asked) : NULL;
    losslab_scenario_free(asked.scenario);
    free((void *)asked.options);
    return outcome;
}

/* Most cells repeat the one above, and share its string. */
static PyObject *list_of(const char *const *texts, int count)
{
    PyObject *list = PyList_New(count), *cell = NULL;
    for (int r = 0; list && r < count; r++) {
        if (r && texts[r] == texts[r - 1])
            Py_IncRef(cell);
        else
            cell = *texts[r] ? text_of(texts[r]) : PyFloat_FromDouble(NAN);
        if (!cell || PyList_SetItem(list, r, cell) != 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *column_of(const losslab_answer *answer, int column)
{
    const int rows = losslab_answer_rows(answer);
    const char *const *texts = losslab_answer_texts(answer, column);
    bool has_text = false;
    for (int r = 0; texts && r < rows && !has_text; r++)
        has_text = *texts[r] != '\0';
    PyObject *cells =
        has_text
            ? list_of(texts, rows)
            : PyByteArray_FromStringAndSize((const char *)losslab_answer_numbers(answer, column),
                                            rows * (Py_ssize_t)sizeof(double));
    return Py_BuildValue("sNN", losslab_answer_column(answer, column),
                         PyBool_FromLong(losslab_answer_cells(answer, column) == LOSSLAB_WHOLES),
                         cells);
}

static PyObject *columns(PyObject *module, PyObject *capsule)
{
    (void)module;
    losslab_answer *answer = NULL;
    PyObject *all = answer_in(capsule, (void *)&answer) ? PyList_New(0) : NULL;
    for (int c = 0; all && losslab_answer_column(answer, c); c++) {
        PyObject *column = column_of(answer, c);
        if (!column || PyList_Append(all, column) != 0)
            Py_CLEAR(all);
        Py_XDECREF(column);
    }
    return all;
}

static PyObject *written(PyObject *module, PyObject *arguments)
{
    (void)module;
    losslab_answer *answer = NULL;
    int format = 0;
    if (!PyArg_ParseTuple(arguments, "O&i", answer_in, &answer, &format))
        return NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return PyErr_NoMemory();
    PyThreadState *thread = PyEval_SaveThread();
    const losslab_status status = losslab_answer_write(answer, (losslab_format)format, out);
    const bool is_closed = fclose(out) == 0 && text;
    PyEval_RestoreThread(thread);
    PyObject *outcome = status == LOSSLAB_BAD_INPUT         ? Py_BuildValue("")
                        : status == LOSSLAB_OK && is_closed ? text_of(text)
                                                            : PyErr_NoMemory();
    free(text);
    return outcome;
}

static PyObject *label(PyObject *module, PyObject *arguments)
{
    (void)module;
    losslab_answer *answer = NULL;
    const char *name = NULL;
    if (!PyArg_ParseTuple(arguments, "O&s", answer_in, &answer, &name))
        return NULL;
    return Py_BuildValue("z", losslab_answer_label(answer, name));
}

static PyObject *title(PyObject *module, PyObject *capsule)
{
    (void)module;
    losslab_answer *answer = NULL;
    return answer_in(capsule, (void *)&answer) ? text_of(losslab_answer_title(answer)) : NULL;
}

PyMODINIT_FUNC PyInit__core(void); // NOLINT(bugprone-reserved-identifier): Python's name for it

PyMODINIT_FUNC PyInit__core(void)
{
    static PyMethodDef functions[] = {
        {"ask", ask, METH_VARARGS, NULL},         {"columns", columns, METH_O, NULL},
        {"written", written, METH_VARARGS, NULL}, {"label", label, METH_VARARGS, NULL},
        {"title", title, METH_O, NULL},           {0}};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "losslab._core",
                                     .m_methods = functions};
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", losslab_version()) != 0)
        Py_CLEAR(module);
    return module;
}
