#include "facts.h"

static void free_fact(gpointer data)
{
    TofFact *fact = data;

    g_free(fact->key);
    g_free(fact->text);
    g_free(fact);
}

GPtrArray *tof_facts_new(void)
{
    return g_ptr_array_new_with_free_func(free_fact);
}

void tof_facts_add(GPtrArray *facts, const char *key, const char *format, ...)
{
    TofFact *fact = g_new(TofFact, 1);
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    /* Facts come from devices and files, and end up in JSON and in labels. */
    fact->key = g_utf8_make_valid(key, -1);
    fact->text = g_utf8_make_valid(text, -1);
    g_ptr_array_add(facts, fact);
}

const char *tof_facts_get(const GPtrArray *facts, const char *key)
{
    for (guint i = 0; i < facts->len; i++) {
        const TofFact *fact = facts->pdata[i];

        if (g_str_equal(fact->key, key))
            return fact->text;
    }
    return NULL;
}
