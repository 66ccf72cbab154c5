#include "edits.h"

#include <math.h>

#include "errors.h"
#include "rehearsal.h"
#include "way-back.h"

/* A camera that pauses for each write still gets frames out between those of a drag. */
#define DRAG_REST_MS 100
#define MAX_STEPS 200

/* How things were on one side of a step. */
typedef struct {
    TofChanges *named;    /* what the edit named, with the values on this side */
    TofChanges *settings; /* every setting that the step changed, likewise */
} Side;

typedef struct {
    Side before, after;
} Step;

typedef enum {
    EDIT_WRITE,
    EDIT_RESET_ALL,
    EDIT_UNDO,
    EDIT_REDO,
} EditKind;

typedef struct {
    EditKind kind;
    TofChanges *changes; /* for all but a write, NULL until its turn */
    gboolean continues;
} Edit;

struct _TofEdits {
    GObject parent;

    TofSession *session;
    gboolean is_replay;
    TofSettings *first;

    GQueue waiting;  /* Edit, oldest first */
    Edit *under_way; /* or NULL */
    gboolean asking; /* whether to go on with it */
    guint rest;      /* the timer after a write */

    /* From before the edit that is under way, or before the drag that it continues. */
    TofSettings *old_settings;
    TofChanges *old_named;
    gboolean gesture_has_step;

    GPtrArray *steps; /* Step */
    guint n_done;     /* the rest can be redone */
};

G_DEFINE_FINAL_TYPE(TofEdits, tof_edits, G_TYPE_OBJECT)

enum {
    CHANGED,
    WRITTEN,
    HAZARD,
    N_SIGNALS
};

static guint signals[N_SIGNALS];

static void free_edit(gpointer data)
{
    Edit *edit = data;

    g_clear_pointer(&edit->changes, g_array_unref);
    g_free(edit);
}

static void free_step(gpointer data)
{
    Step *step = data;

    g_array_unref(step->before.named);
    g_array_unref(step->before.settings);
    g_array_unref(step->after.named);
    g_array_unref(step->after.settings);
    g_free(step);
}

TofEdits *tof_edits_new(TofSession *session)
{
    TofEdits *self = g_object_new(TOF_TYPE_EDITS, NULL);
    TofSessionStatus status;

    tof_session_get_status(session, &status);
    self->session = g_object_ref(session);
    self->is_replay = status.is_replay;
    self->first = tof_session_ref_settings(session);
    return self;
}

gboolean tof_edits_can_change(TofEdits *self, const TofField *field)
{
    return field->access == TOF_ACCESS_READ_WRITE &&
           (!self->is_replay || field->kind == TOF_FIELD_HOST);
}

static TofChanges *list_differences(TofEdits *self, const TofSettings *wanted,
                                    const TofSettings *other)
{
    TofChanges *changes = tof_list_differences(tof_session_get_map(self->session), wanted, other);

    for (guint i = changes->len; i-- > 0;) {
        if (!tof_edits_can_change(self, tof_changes_nth(changes, i)->field))
            g_array_remove_index(changes, i);
    }
    return changes;
}

/* What the batch names, with the values of now. An action has none. */
static TofChanges *read_named(TofEdits *self, const TofChanges *changes)
{
    g_autoptr(TofSettings) settings = tof_session_ref_settings(self->session);
    TofChanges *named = tof_changes_new();
    TofConfiguration configuration;

    tof_session_get_configuration(self->session, &configuration);
    for (guint i = 0; i < changes->len; i++) {
        TofChange change = *tof_changes_nth(changes, i);

        change.value = change.field ? tof_settings_get(settings, change.field->name, NAN)
                                    : (double)configuration.registers[change.address];
        if (!isnan(change.value))
            g_array_append_val(named, change);
    }
    return named;
}

static gboolean changes_anything(const Step *step)
{
    for (guint i = 0; i < MIN(step->before.named->len, step->after.named->len); i++) {
        if (tof_changes_nth(step->before.named, i)->value !=
            tof_changes_nth(step->after.named, i)->value)
            return TRUE;
    }
    return step->after.settings->len > 0;
}

static void add_step(TofEdits *self, const TofChanges *changes)
{
    g_autoptr(TofSettings) settings = tof_session_ref_settings(self->session);
    Step *step = g_new(Step, 1);

    *step =
        (Step){{g_array_ref(self->old_named), list_differences(self, self->old_settings, settings)},
               {read_named(self, changes), list_differences(self, settings, self->old_settings)}};

    if (self->gesture_has_step)
        g_ptr_array_set_size(self->steps, (int)--self->n_done);
    self->gesture_has_step = changes_anything(step);
    if (!self->gesture_has_step) {
        free_step(step);
        return;
    }
    g_ptr_array_set_size(self->steps, (int)self->n_done);
    g_ptr_array_add(self->steps, step);
    if (self->steps->len > MAX_STEPS)
        g_ptr_array_remove_index(self->steps, 0);
    self->n_done = self->steps->len;
}

static TofChanges *find_way(TofEdits *self, const Side *side)
{
    TofConfiguration present;

    if (!tof_session_get_configuration(self->session, &present))
        return g_array_ref(side->settings);
    return tof_find_way_back(tof_session_get_driver(self->session), &present, side->settings,
                             side->named);
}

/* Returns NULL if there is nothing to write. */
static TofChanges *work_out(TofEdits *self, EditKind kind)
{
    if (kind == EDIT_UNDO)
        return self->n_done > 0
                   ? find_way(self, &((Step *)self->steps->pdata[self->n_done - 1])->before)
                   : NULL;
    if (kind == EDIT_REDO)
        return self->n_done < self->steps->len
                   ? find_way(self, &((Step *)self->steps->pdata[self->n_done])->after)
                   : NULL;

    g_autoptr(TofSettings) settings = tof_session_ref_settings(self->session);
    g_autoptr(TofChanges) differences = list_differences(self, self->first, settings);

    return differences->len > 0 ? find_way(self, &(Side){NULL, differences}) : NULL;
}

static gboolean is_only(const TofChanges *changes, const TofField *field)
{
    return changes && changes->len == 1 && tof_changes_nth(changes, 0)->field == field;
}

static void note_beginning(TofEdits *self, const Edit *edit)
{
    if (edit->continues && is_only(self->old_named, tof_changes_nth(edit->changes, 0)->field))
        return;
    g_clear_pointer(&self->old_settings, tof_settings_unref);
    g_clear_pointer(&self->old_named, g_array_unref);
    self->gesture_has_step = FALSE;
    if (edit->kind == EDIT_UNDO || edit->kind == EDIT_REDO)
        return;
    self->old_settings = tof_session_ref_settings(self->session);
    self->old_named = read_named(self, edit->changes);
}

static void on_applied(GObject *session, GAsyncResult *result, gpointer user_data);

static void send_next(TofEdits *self)
{
    while (!self->under_way && !g_queue_is_empty(&self->waiting)) {
        Edit *edit = g_queue_peek_head(&self->waiting);

        if (edit->continues && self->rest)
            break;
        g_queue_pop_head(&self->waiting);
        if (!edit->changes)
            edit->changes = work_out(self, edit->kind);
        if (!edit->changes) {
            free_edit(edit);
            continue;
        }
        self->under_way = edit;
        note_beginning(self, edit);
        tof_session_apply(self->session, edit->changes, FALSE, on_applied, g_object_ref(self));
    }
    g_signal_emit(self, signals[CHANGED], 0);
}

static void on_rested(gpointer user_data)
{
    TofEdits *self = user_data;

    self->rest = 0;
    send_next(self);
}

static void on_applied(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofEdits) self = user_data;
    g_autoptr(GError) error = NULL;
    Edit *edit = self->under_way;

    tof_session_finish(TOF_SESSION(session), result, &error);
    if (g_error_matches(error, TOF_ERROR, TOF_ERROR_UNSAFE)) {
        self->asking = TRUE;
        tof_edits_cancel(self);
        g_signal_emit(self, signals[HAZARD], 0, error->message);
        return;
    }

    if (!error && edit->kind == EDIT_UNDO)
        self->n_done--;
    else if (!error && edit->kind == EDIT_REDO)
        self->n_done++;
    else if (!error)
        add_step(self, edit->changes);

    self->under_way = NULL;
    g_clear_handle_id(&self->rest, g_source_remove);
    self->rest = g_timeout_add_once(DRAG_REST_MS, on_rested, self);
    g_signal_emit(self, signals[WRITTEN], 0, edit->changes, error);
    free_edit(edit);
    send_next(self);
}

void tof_edits_answer(TofEdits *self, gboolean confirmed)
{
    g_return_if_fail(self->asking);

    self->asking = FALSE;
    if (confirmed) {
        tof_session_apply(self->session, self->under_way->changes, TRUE, on_applied,
                          g_object_ref(self));
    } else {
        g_clear_pointer(&self->under_way, free_edit);
        send_next(self);
    }
}

static void push(TofEdits *self, Edit edit)
{
    if (self->asking)
        g_clear_pointer(&edit.changes, g_array_unref);
    else
        g_queue_push_tail(&self->waiting, g_memdup2(&edit, sizeof edit));
    send_next(self);
}

void tof_edits_set(TofEdits *self, const TofField *field, double value, gboolean continues)
{
    for (const GList *link = self->waiting.tail; link; link = link->prev) {
        Edit *older = link->data;

        if (!older->changes || older->changes->len > 1)
            break;
        if (is_only(older->changes, field)) {
            tof_changes_add(older->changes, field, value);
            return;
        }
    }

    TofChanges *changes = tof_changes_new();

    tof_changes_add(changes, field, value);
    push(self, (Edit){EDIT_WRITE, changes, continues});
}

void tof_edits_apply(TofEdits *self, TofChanges *changes)
{
    push(self, (Edit){EDIT_WRITE, g_array_ref(changes)});
}

void tof_edits_undo(TofEdits *self)
{
    push(self, (Edit){EDIT_UNDO});
}

void tof_edits_redo(TofEdits *self)
{
    push(self, (Edit){EDIT_REDO});
}

static double get_first_value(TofEdits *self, const TofField *field)
{
    return tof_settings_get(self->first, field->name, NAN);
}

void tof_edits_reset(TofEdits *self, const TofField *field)
{
    if (field)
        tof_edits_set(self, field, get_first_value(self, field), FALSE);
    else
        push(self, (Edit){EDIT_RESET_ALL});
}

static gboolean names(const Edit *edit, const TofField *field)
{
    return edit && edit->changes && tof_changes_find(edit->changes, field->name);
}

gboolean tof_edits_is_pending(TofEdits *self, const TofField *field)
{
    for (const GList *link = self->waiting.head; link; link = link->next) {
        if (names(link->data, field))
            return TRUE;
    }
    return names(self->under_way, field);
}

gboolean tof_edits_can_undo(TofEdits *self)
{
    return self->n_done > 0;
}

gboolean tof_edits_can_redo(TofEdits *self)
{
    return self->n_done < self->steps->len;
}

gboolean tof_edits_is_changed(TofEdits *self, const TofField *field, const TofSettings *settings)
{
    const double first = get_first_value(self, field);

    return tof_edits_can_change(self, field) && !isnan(first) &&
           !tof_values_match(field, first, tof_settings_get(settings, field->name, first));
}

void tof_edits_cancel(TofEdits *self)
{
    g_queue_clear_full(&self->waiting, free_edit);
}

static void finalize(GObject *object)
{
    TofEdits *self = TOF_EDITS(object);

    tof_edits_cancel(self);
    g_clear_handle_id(&self->rest, g_source_remove);
    g_clear_pointer(&self->under_way, free_edit);
    g_clear_pointer(&self->old_settings, tof_settings_unref);
    g_clear_pointer(&self->old_named, g_array_unref);
    g_ptr_array_unref(self->steps);
    tof_settings_unref(self->first);
    g_object_unref(self->session);
    G_OBJECT_CLASS(tof_edits_parent_class)->finalize(object);
}

static void tof_edits_class_init(TofEditsClass *class)
{
    const GType type = TOF_TYPE_EDITS;
    const GSignalFlags last = G_SIGNAL_RUN_LAST;

    G_OBJECT_CLASS(class)->finalize = finalize;
    signals[CHANGED] = g_signal_new("changed", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[WRITTEN] = g_signal_new("written", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                                    G_TYPE_POINTER, G_TYPE_ERROR);
    signals[HAZARD] =
        g_signal_new("hazard", type, last, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void tof_edits_init(TofEdits *self)
{
    self->steps = g_ptr_array_new_with_free_func(free_step);
}
