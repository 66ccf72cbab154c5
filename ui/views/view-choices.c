#include "view-choices.h"

#include "cloud-renderer.h"

#define LAYOUT_VERSION 1
#define DEFAULT_VIEWS                                                                              \
    (1u << TOF_VIEW_DEPTH | 1u << TOF_VIEW_AMPLITUDE | 1u << TOF_VIEW_COLOUR | 1u << TOF_VIEW_CLOUD)

typedef struct {
    const char *name, *initial;
    const char *const *words;
} Choice;

static const char *const tools[] = {"move", "region", "line", NULL};
static const char *const colourings[] = {"depth", "amplitude", "colour", NULL};
static const char *const palettes[] = {"grey", "depth", "heat", "rainbow", NULL};

G_STATIC_ASSERT(G_N_ELEMENTS(colourings) == TOF_N_CLOUD_COLOURINGS + 1);
G_STATIC_ASSERT(G_N_ELEMENTS(palettes) == TOF_N_PALETTES + 1);

static const Choice word_choices[] = {
    {"tool", "region", tools},
    {"cloud-colouring", "colour", colourings},
    {"depth-palette", "depth", palettes},
    {"amplitude-palette", "grey", palettes},
    {"noise-palette", "heat", palettes},
    {"raw-palette", "grey", palettes},
};

static const GActionEntry flags[] = {
    {"cloud-grid", .state = "true"},
    {"cloud-axes", .state = "true"},
    {"cloud-frustum", .state = "true"},
};

const char *tof_view_name(TofViewId view)
{
    static const char *const names[] = {"depth", "amplitude", "colour", "noise", "status"};
    char raw[TOF_NAME_SIZE];

    if (view < TOF_VIEW_RAW)
        return names[view];
    if (view == TOF_VIEW_CLOUD)
        return "cloud";
    g_snprintf(raw, sizeof raw, "raw-%u", view - TOF_VIEW_RAW);
    return g_intern_string(raw);
}

static GAction *find_show_action(GActionGroup *choices, TofViewId view)
{
    g_autofree char *name = g_strconcat("show-", tof_view_name(view), NULL);

    return g_action_map_lookup_action(G_ACTION_MAP(choices), name);
}

static const char *const *find_words(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(word_choices); i++)
        if (g_str_equal(word_choices[i].name, name))
            return word_choices[i].words;
    g_assert_not_reached();
}

gboolean tof_view_choices_get_flag(GActionGroup *choices, const char *name)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(choices, name);

    return g_variant_get_boolean(state);
}

guint tof_view_choices_get(GActionGroup *choices, const char *name)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(choices, name);
    const char *const *words = find_words(name);
    guint value = 0;

    while (!g_str_equal(words[value], g_variant_get_string(state, NULL)))
        value++;
    return value;
}

void tof_view_choices_set(GActionGroup *choices, const char *name, guint value)
{
    g_action_group_change_action_state(choices, name,
                                       g_variant_new_string(find_words(name)[value]));
}

static gboolean is_chosen(GActionGroup *choices, TofViewId view)
{
    return tof_view_choices_get_flag(choices, g_action_get_name(find_show_action(choices, view)));
}

gboolean tof_view_choices_is_shown(GActionGroup *choices, TofViewId view)
{
    return g_action_get_enabled(find_show_action(choices, view)) && is_chosen(choices, view);
}

guint tof_view_choices_count_shown(GActionGroup *choices)
{
    guint n = 0;

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        n += tof_view_choices_is_shown(choices, view);
    return n;
}

gboolean tof_view_choices_is_alone(GActionGroup *choices, TofViewId view)
{
    return tof_view_choices_is_shown(choices, view) && tof_view_choices_count_shown(choices) == 1;
}

void tof_view_choices_set_shown(GActionGroup *choices, TofViewId view, gboolean shown)
{
    g_action_change_state(find_show_action(choices, view), g_variant_new_boolean(shown));
}

void tof_view_choices_set_available(GActionGroup *choices, TofViewId view, gboolean available)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(find_show_action(choices, view)), available);
}

/* One bit for each view. */
static guint get_chosen(GActionGroup *choices)
{
    guint views = 0;

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        views |= (guint)is_chosen(choices, view) << view;
    return views;
}

/* Adds before it takes away, so that there is never a moment with no view. */
static void set_chosen(GActionGroup *choices, guint views)
{
    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        if (views >> view & 1)
            tof_view_choices_set_shown(choices, view, TRUE);
    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        if (!(views >> view & 1))
            tof_view_choices_set_shown(choices, view, FALSE);
}

/* Returns the view's bit, or 0 if no view has that name. */
static guint parse_view(const char *name)
{
    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        if (g_str_equal(name, tof_view_name(view)))
            return 1u << view;
    return 0;
}

static void show_alone(GSimpleAction *action, GVariant *name, gpointer choices)
{
    guint bit = parse_view(g_variant_get_string(name, NULL));
    guint before = GPOINTER_TO_UINT(g_object_get_data(choices, "side-by-side"));
    TofViewId view = g_bit_nth_lsf(bit, -1);

    if (!bit || !g_action_get_enabled(find_show_action(choices, view)))
        return;
    if (tof_view_choices_count_shown(choices) > 1)
        g_object_set_data(choices, "side-by-side", GUINT_TO_POINTER(get_chosen(choices)));
    if (tof_view_choices_is_alone(choices, view))
        set_chosen(choices, before ? before : DEFAULT_VIEWS | bit);
    else
        set_chosen(choices, bit);
}

static void change_word(GSimpleAction *action, GVariant *word, gpointer user_data)
{
    const char *const *words = find_words(g_action_get_name(G_ACTION(action)));

    if (g_strv_contains(words, g_variant_get_string(word, NULL)))
        g_simple_action_set_state(action, word);
}

GActionGroup *tof_view_choices_new(void)
{
    GActionMap *map = G_ACTION_MAP(g_simple_action_group_new());

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++) {
        g_autofree char *name = g_strconcat("show-", tof_view_name(view), NULL);
        const GActionEntry entry = {name, .state = DEFAULT_VIEWS >> view & 1 ? "true" : "false"};

        g_action_map_add_action_entries(map, &entry, 1, NULL);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(word_choices); i++) {
        g_autofree char *state = g_strdup_printf("'%s'", word_choices[i].initial);
        const GActionEntry entry = {word_choices[i].name, NULL, "s", state, change_word};

        g_action_map_add_action_entries(map, &entry, 1, NULL);
    }
    g_action_map_add_action_entries(map, flags, G_N_ELEMENTS(flags), NULL);
    g_action_map_add_action_entries(map, &(GActionEntry){"show-alone", show_alone, "s"}, 1, map);
    return G_ACTION_GROUP(map);
}

void tof_view_choices_save(GActionGroup *choices, GKeyFile *file, const char *group)
{
    const char *shown[TOF_N_VIEWS];
    gsize n_shown = 0;

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        if (is_chosen(choices, view))
            shown[n_shown++] = tof_view_name(view);

    g_key_file_set_integer(file, group, "version", LAYOUT_VERSION);
    g_key_file_set_string_list(file, group, "shown", shown, n_shown);
    for (const Choice *c = word_choices; c < word_choices + G_N_ELEMENTS(word_choices); c++)
        g_key_file_set_string(file, group, c->name,
                              c->words[tof_view_choices_get(choices, c->name)]);
    for (gsize i = 0; i < G_N_ELEMENTS(flags); i++)
        g_key_file_set_boolean(file, group, flags[i].name,
                               tof_view_choices_get_flag(choices, flags[i].name));
}

void tof_view_choices_restore(GActionGroup *choices, GKeyFile *file, const char *group)
{
    g_auto(GStrv) shown = g_key_file_get_string_list(file, group, "shown", NULL, NULL);
    guint views = 0;

    for (char **name = shown; name && *name; name++)
        views |= parse_view(g_strstrip(*name));
    if (views)
        set_chosen(choices, views);

    for (const Choice *c = word_choices; c < word_choices + G_N_ELEMENTS(word_choices); c++) {
        g_autofree char *word = g_key_file_get_string(file, group, c->name, NULL);

        if (word)
            g_action_group_change_action_state(choices, c->name,
                                               g_variant_new_string(g_strstrip(word)));
    }
    for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
        g_autoptr(GError) error = NULL;
        gboolean on = g_key_file_get_boolean(file, group, flags[i].name, &error);

        if (!error)
            g_action_group_change_action_state(choices, flags[i].name, g_variant_new_boolean(on));
    }
}
