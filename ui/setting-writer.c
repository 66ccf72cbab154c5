#include "setting-writer.h"

typedef struct {
    TofChange change;
    gboolean unsafe;
} Edit;

struct _TofSettingWriter {
    GObject parent;

    TofSession *session;
    GArray *waiting;     /* Edit, oldest first */
    TofChange under_way; /* its field is NULL if there is none */
};

G_DEFINE_FINAL_TYPE(TofSettingWriter, tof_setting_writer, G_TYPE_OBJECT)

static guint written_signal;

TofSettingWriter *tof_setting_writer_new(TofSession *session)
{
    TofSettingWriter *self = g_object_new(TOF_TYPE_SETTING_WRITER, NULL);

    self->session = g_object_ref(session);
    return self;
}

static Edit *find_waiting(TofSettingWriter *self, const TofField *field)
{
    for (guint i = 0; i < self->waiting->len; i++) {
        Edit *edit = &g_array_index(self->waiting, Edit, i);

        if (edit->change.field == field)
            return edit;
    }
    return NULL;
}

gboolean tof_setting_writer_is_writing(TofSettingWriter *self, const TofField *field)
{
    return self->under_way.field == field || find_waiting(self, field);
}

static void send_next(TofSettingWriter *self);

static void on_applied(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofSettingWriter) self = user_data;
    g_autoptr(GError) error = NULL;
    TofChange change = self->under_way;

    tof_session_finish(TOF_SESSION(session), result, &error);
    self->under_way.field = NULL;
    if (!find_waiting(self, change.field))
        g_signal_emit(self, written_signal, 0, &change, error);
    send_next(self);
}

/* Fields go singly, so that a refusal belongs to one of them and holds up no other. */
static void send_next(TofSettingWriter *self)
{
    if (self->under_way.field || self->waiting->len == 0)
        return;

    g_autoptr(TofChanges) changes = tof_changes_new();
    Edit edit = g_array_index(self->waiting, Edit, 0);

    g_array_remove_index(self->waiting, 0);
    self->under_way = edit.change;
    tof_changes_add(changes, edit.change.field, edit.change.value);
    tof_session_apply(self->session, changes, edit.unsafe, on_applied, g_object_ref(self));
}

void tof_setting_writer_write(TofSettingWriter *self, const TofField *field, double value,
                              gboolean unsafe)
{
    Edit edit = {{.field = field, .value = value}, unsafe};
    Edit *older = find_waiting(self, field);

    if (older)
        *older = edit;
    else
        g_array_append_val(self->waiting, edit);
    send_next(self);
}

void tof_setting_writer_cancel(TofSettingWriter *self)
{
    g_array_set_size(self->waiting, 0);
}

static void finalize(GObject *object)
{
    TofSettingWriter *self = TOF_SETTING_WRITER(object);

    g_array_unref(self->waiting);
    g_object_unref(self->session);
    G_OBJECT_CLASS(tof_setting_writer_parent_class)->finalize(object);
}

static void tof_setting_writer_class_init(TofSettingWriterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    written_signal = g_signal_new("written", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_ERROR);
}

static void tof_setting_writer_init(TofSettingWriter *self)
{
    self->waiting = g_array_new(FALSE, FALSE, sizeof(Edit));
}
