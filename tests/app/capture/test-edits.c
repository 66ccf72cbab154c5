/* What the window's controls rest on: edits and their undoing, dragged rectangles, the logs, and
 * exports of what is shown. */
#include <string.h>

#include "edits.h"
#include "image-windows.h"
#include "session-export.h"
#include "support.h"

typedef struct {
    TofSession *session;
    TofEdits *edits;
    GAsyncResult *result;
    guint n_written, n_hazards;
    GError *refusal;
} Fixture;

static void keep_result(GObject *session, GAsyncResult *result, gpointer fixture)
{
    ((Fixture *)fixture)->result = g_object_ref(result);
}

static GAsyncResult *await(Fixture *fixture)
{
    UNTIL(fixture->result);
    return g_steal_pointer(&fixture->result);
}

static void await_success(Fixture *fixture)
{
    g_autoptr(GAsyncResult) result = await(fixture);
    g_autoptr(GError) error = NULL;

    tof_session_finish(fixture->session, result, &error);
    g_assert_no_error(error);
}

static void on_written(Fixture *fixture, const TofChanges *changes, const GError *error)
{
    g_clear_error(&fixture->refusal);
    fixture->refusal = error ? g_error_copy(error) : NULL;
    fixture->n_written++;
}

static void on_hazard(Fixture *fixture, const char *text)
{
    fixture->n_hazards++;
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
    g_clear_object(&fixture->edits);
    g_clear_object(&fixture->session);
    g_assert_no_error(fixture->refusal);
}

static void open_source(Fixture *fixture, gconstpointer name)
{
    tear_down(fixture, NULL);
    fixture->session = tof_session_new(TOF_SESSION_LIVE);
    tof_session_open(fixture->session, name, NULL, keep_result, fixture);
    await_success(fixture);
    fixture->edits = tof_edits_new(fixture->session);
    g_signal_connect_swapped(fixture->edits, "written", G_CALLBACK(on_written), fixture);
    g_signal_connect_swapped(fixture->edits, "hazard", G_CALLBACK(on_hazard), fixture);
}

static const TofField *field_of(const Fixture *fixture, const char *name)
{
    return tof_register_map_find(tof_session_get_map(fixture->session), name, NULL);
}

static double get(const Fixture *fixture, const char *name)
{
    g_autoptr(TofSettings) settings = tof_session_ref_settings(fixture->session);

    return tof_settings_get(settings, name, -1);
}

static void await_write(Fixture *fixture)
{
    const guint before = fixture->n_written;

    UNTIL(fixture->n_written > before);
}

static void edit(Fixture *fixture, const char *assignments)
{
    g_auto(GStrv) list = g_strsplit(assignments, " ", -1);
    g_autoptr(TofChanges) changes = tof_changes_parse_all(tof_session_get_map(fixture->session),
                                                          (const char *const *)list, NULL);

    tof_edits_apply(fixture->edits, changes);
    await_write(fixture);
}

static void step(Fixture *fixture, void (*undo_or_redo)(TofEdits *))
{
    undo_or_redo(fixture->edits);
    await_write(fixture);
    g_assert_no_error(fixture->refusal);
}

static void assert_registers(const Fixture *fixture, const TofConfiguration *expected)
{
    TofConfiguration now;

    tof_session_get_configuration(fixture->session, &now);
    g_assert_cmpmem(now.registers, sizeof now.registers, expected->registers, sizeof now.registers);
}

static void test_undo_restores_every_register(Fixture *fixture, gconstpointer unused)
{
    static const char *const edits[] = {
        "integration_time=900us",    "roi_top_left_x=40",     "roi=epc635",
        "modulation_frequency=6MHz", "binning=both",          "mode=2dcs",
        "0x96=0 0x97=100",           "host.min_amplitude=99",
    };
    TofConfiguration stages[G_N_ELEMENTS(edits) + 1];

    tof_session_get_configuration(fixture->session, &stages[0]);
    for (gsize i = 0; i < G_N_ELEMENTS(edits); i++) {
        edit(fixture, edits[i]);
        g_assert_no_error(fixture->refusal);
        tof_session_get_configuration(fixture->session, &stages[i + 1]);
    }
    for (gsize i = G_N_ELEMENTS(edits); i-- > 0;) {
        step(fixture, tof_edits_undo);
        assert_registers(fixture, &stages[i]);
    }
    g_assert_false(tof_edits_can_undo(fixture->edits));
    for (gsize i = 0; i < G_N_ELEMENTS(edits); i++) {
        step(fixture, tof_edits_redo);
        assert_registers(fixture, &stages[i + 1]);
    }
    g_assert_cmpfloat(get(fixture, "host.min_amplitude"), ==, 99);
    g_assert_false(tof_edits_can_redo(fixture->edits));

    tof_edits_reset(fixture->edits, NULL);
    await_write(fixture);
    assert_registers(fixture, &stages[0]);
    step(fixture, tof_edits_undo);
    assert_registers(fixture, &stages[G_N_ELEMENTS(edits)]);
}

static void test_a_drag_is_few_writes_and_one_step(Fixture *fixture, gconstpointer unused)
{
    const TofField *far = field_of(fixture, "depth_range_far");

    for (int mm = 1000; mm <= 2000; mm++)
        tof_edits_set(fixture->edits, far, mm, mm > 1000);
    UNTIL(!tof_edits_is_pending(fixture->edits, far));
    g_assert_cmpuint(fixture->n_written, ==, 2);
    g_assert_cmpfloat(get(fixture, "depth_range_far"), ==, 2000);

    g_autoptr(TofSettings) settings = tof_session_ref_settings(fixture->session);

    g_assert_true(tof_edits_is_changed(fixture->edits, far, settings));
    g_assert_false(tof_edits_is_changed(fixture->edits, field_of(fixture, "coring"), settings));

    step(fixture, tof_edits_undo);
    g_assert_cmpfloat(get(fixture, "depth_range_far"), ==, 3000);
    g_assert_false(tof_edits_can_undo(fixture->edits));

    edit(fixture, "coring=10");
    g_assert_false(tof_edits_can_redo(fixture->edits));
}

static void test_refusals_and_hazards(Fixture *fixture, gconstpointer unused)
{
    const TofField *emission = field_of(fixture, "luminescence_strength");

    edit(fixture, "depth_range_far=250");
    tof_assert_error(&fixture->refusal, TOF_ERROR_REFUSED, "at least 100 mm above");

    tof_edits_set(fixture->edits, emission, 7000, FALSE);
    UNTIL(fixture->n_hazards == 1);
    tof_edits_set(fixture->edits, emission, 8000, TRUE);
    tof_edits_answer(fixture->edits, FALSE);
    g_assert_false(tof_edits_is_pending(fixture->edits, emission));
    g_assert_false(tof_edits_can_undo(fixture->edits));

    /* A confirmation covers the value that was asked about, and no later one. */
    tof_edits_set(fixture->edits, emission, 7000, FALSE);
    UNTIL(fixture->n_hazards == 2);
    tof_edits_set(fixture->edits, emission, 8000, TRUE);
    tof_edits_answer(fixture->edits, TRUE);
    await_write(fixture);
    g_assert_cmpfloat(get(fixture, "luminescence_strength"), ==, 7000);

    step(fixture, tof_edits_undo);
    tof_edits_redo(fixture->edits);
    UNTIL(fixture->n_hazards == 3);
    g_assert_cmpfloat(get(fixture, "luminescence_strength"), ==, 2000);
}

static void test_logs(Fixture *fixture, gconstpointer unused)
{
    guint64 history_cursor = 0, bus_cursor = 0;

    edit(fixture, "depth_range_far=250");
    g_clear_error(&fixture->refusal);
    edit(fixture, "depth_range_far=1600");

    g_autofree char *history =
        tof_line_log_read(tof_session_get_history(fixture->session), &history_cursor);
    g_autofree char *bus =
        tof_line_log_read(tof_session_get_bus_log(fixture->session), &bus_cursor);

    g_assert_nonnull(strstr(history, "refused  gc1za: depth_range_far must be"));
    g_assert_true(g_str_has_suffix(history, "write    depth_range_far=1600 mm\n"));
    g_assert_nonnull(strstr(bus, " 61 w 08 40\n"));
}

static void test_a_log_keeps_its_newest_lines(void)
{
    g_autoptr(TofLineLog) log = tof_line_log_new();
    guint64 cursor = 0;

    for (int i = 0; i < 2500; i++)
        tof_line_log_add(log, "%d", i);

    g_autofree char *kept = tof_line_log_read(log, &cursor);

    tof_line_log_add(log, "last");

    g_autofree char *rest = tof_line_log_read(log, &cursor);

    g_assert_true(g_str_has_prefix(kept, "500\n501\n") && g_str_has_suffix(kept, "\n2499\n"));
    g_assert_cmpstr(rest, ==, "last\n");
}

static void drag(Fixture *fixture, guint index, TofPlace place, const char *expected)
{
    const TofImageWindow *window =
        tof_image_window_nth(tof_session_get_map(fixture->session), index);
    TofConfiguration configuration;

    tof_session_get_configuration(fixture->session, &configuration);

    g_autoptr(TofChanges) changes = window->move(window, &configuration, &place);

    tof_edits_apply(fixture->edits, changes);
    await_write(fixture);
    g_assert_no_error(fixture->refusal);

    g_autofree char *edges = g_strdup_printf(
        "%g %g %g %g", get(fixture, window->fields[0]), get(fixture, window->fields[1]),
        get(fixture, window->fields[2]), get(fixture, window->fields[3]));

    if (expected)
        g_assert_cmpstr(edges, ==, expected);
}

static void test_dragging_the_roi(Fixture *fixture, gconstpointer unused)
{
    const TofImageWindow *roi = tof_image_window_nth(tof_session_get_map(fixture->session), 0);
    TofConfiguration configuration;
    TofPlace place, limits;

    drag(fixture, 0, (TofPlace){80, 90, 160, 150}, "84 96 243 125");
    tof_session_get_configuration(fixture->session, &configuration);
    roi->locate(roi, &configuration, &place, &limits);
    g_assert_cmpmem(&place, sizeof place, (&(TofPlace){0, 0, 160, 60}), sizeof place);
    g_assert_cmpmem(&limits, sizeof limits, (&(TofPlace){-80, -90, 320, 240}), sizeof limits);

    drag(fixture, 0, (TofPlace){-20, 0, 160, 70}, "64 86 223 125");
    edit(fixture, "binning=both");
    drag(fixture, 0, (TofPlace){-30, -40, 160, 120}, "4 6 323 125");
}

static void test_any_drag_is_legal(Fixture *fixture, gconstpointer unused)
{
    static const char *const modes[] = {"binning=none", "binning=both", "row_reduction=3",
                                        "top_half_only=on"};
    g_autoptr(GRand) random = g_rand_new_with_seed(7);

    for (gsize i = 0; i < 15 * G_N_ELEMENTS(modes); i++) {
        if (i % 15 == 0) {
            edit(fixture, "roi=full");
            edit(fixture, modes[i / 15]);
            g_assert_no_error(fixture->refusal);
        }
        drag(fixture, 0,
             (TofPlace){g_rand_int_range(random, -200, 400), g_rand_int_range(random, -200, 300),
                        g_rand_int_range(random, 1, 400), g_rand_int_range(random, 1, 300)},
             NULL);
    }
}

static void test_dragging_metering_windows(Fixture *fixture, gconstpointer unused)
{
    drag(fixture, 0, (TofPlace){30, 50, 100, 60}, "2 3 6 4");
    drag(fixture, 1, (TofPlace){318, 239, 2, 1}, "19 14 1 1");
    g_assert_null(tof_image_window_nth(tof_session_get_map(fixture->session), 2));
}

static TofSessionStatus status_of(const Fixture *fixture)
{
    TofSessionStatus status;

    tof_session_get_status(fixture->session, &status);
    return status;
}

static char *read_file(const char *path, gsize *size)
{
    char *bytes = NULL;

    g_assert_true(g_file_get_contents(path, &bytes, size, NULL));
    return bytes;
}

static TofExportFile *export(Fixture *fixture, const TofExportRequest *request,
                             const TofColourScale *scale, GError **error)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(fixture->session);

    tof_session_export(fixture->session, request, frame, scale, keep_result, fixture);

    g_autoptr(GAsyncResult) result = await(fixture);

    return tof_session_export_finish(fixture->session, result, error);
}

static gboolean shows(const Fixture *fixture, guint64 sequence, double min_amplitude)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(fixture->session);

    return frame && frame->raw->sequence == sequence &&
           tof_settings_get(frame->raw->host, "host.min_amplitude", -1) == min_amplitude;
}

static void test_a_range_is_exported_as_shown(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *recording = tof_test_scratch("three.mcap");
    g_autofree char *one = tof_test_scratch("one.png"), *all = tof_test_scratch("all.png");
    g_autofree char *second = tof_test_scratch("all-000001.png");
    const TofColourScale scale = {TOF_PALETTE_GREY, 1000, 3000, 1};
    g_autoptr(GError) error = NULL;

    edit(fixture, "integration_time=400us");
    tof_session_start_recording(
        fixture->session, &(TofRecordingRequest){.path = recording, .max_frames = 3}, NULL, NULL);
    tof_session_start(fixture->session, keep_result, fixture);
    await_success(fixture);
    UNTIL(!status_of(fixture).recording);

    open_source(fixture, recording);
    edit(fixture, "host.min_amplitude=300");
    tof_session_seek(fixture->session, 1, NULL, NULL);
    UNTIL(shows(fixture, 1, 300));

    const TofExportRequest range = {all, "depth", FALSE, TRUE, 0, 3, TRUE};
    g_autoptr(TofExportFile) frame =
        export(fixture, &(TofExportRequest){one, "depth", .n_frames = 1, .colour_map = TRUE},
               &scale, NULL);
    g_autoptr(TofExportFile) frames = export(fixture, &range, &scale, NULL);
    gsize one_size, second_size;
    g_autofree char *one_bytes = read_file(one, &one_size);
    g_autofree char *second_bytes = read_file(second, &second_size);

    g_assert_cmpmem(one_bytes, one_size, second_bytes, second_size);
    g_assert_cmpuint(tof_export_file_get_report(frames)->paths->len, ==, 3);
    g_assert_cmpint(tof_export_file_get_report(frame)->colours.scale.palette, ==, TOF_PALETTE_GREY);
    g_assert_cmpuint(status_of(fixture).position, ==, 1);

    g_assert_null(export(fixture, &range, NULL, &error));
    tof_assert_error(&error, TOF_ERROR_EXISTS, "exists");
    tof_session_step(fixture->session, 1, NULL, NULL);
    UNTIL(shows(fixture, 2, 300));
}

static void add(const char *path, const char *source, void (*test)(Fixture *, gconstpointer))
{
    g_test_add(path, Fixture, source, open_source, test, tear_down);
}

int main(int argc, char **argv)
{
    static const char epc660[] = "virtual:epc660,pace=off", gc1za[] = "virtual:gc1za,pace=off";

    g_test_init(&argc, &argv, NULL);
    add("/edits/undo-restores-every-register", epc660, test_undo_restores_every_register);
    add("/edits/a-drag-is-few-writes-and-one-step", gc1za, test_a_drag_is_few_writes_and_one_step);
    add("/edits/refusals-and-hazards", gc1za, test_refusals_and_hazards);
    add("/edits/logs", gc1za, test_logs);
    g_test_add_func("/edits/a-log-keeps-its-newest-lines", test_a_log_keeps_its_newest_lines);
    add("/edits/dragging-the-roi", epc660, test_dragging_the_roi);
    add("/edits/any-drag-is-legal", epc660, test_any_drag_is_legal);
    add("/edits/dragging-metering-windows", gc1za, test_dragging_metering_windows);
    add("/edits/a-range-is-exported-as-shown", epc660, test_a_range_is_exported_as_shown);
    return g_test_run();
}
