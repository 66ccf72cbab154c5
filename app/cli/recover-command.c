#include "command.h"
#include "recovery.h"
#include "result.h"

static gboolean run_recover(TofCall *call, GError **error)
{
    const TofRecoveryRequest request = {call->arguments[0], call->output, call->overwrite,
                                        &tof_interrupted};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    TofRecoveryReport report;

    if (!tof_recover(&request, &report, warnings, error))
        return FALSE;

    tof_result_add_path(call->result, "output", call->output);
    json_object_set_int_member(call->result, "messages", (gint64)report.messages);
    if (report.has_frame_count) {
        json_object_set_int_member(call->result, "frames", (gint64)report.frames);
        tof_result_add_drops(call->result, &report.drops);
    }
    tof_call_warn_of_all(call, warnings);
    return TRUE;
}

const TofCommand tof_command_recover = {
    .name = "recover",
    .usage = "FILE.mcap -o FILE.mcap",
    .summary = "Make a finished copy of a cut-off or damaged MCAP file",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_OUTPUT | TOF_WRITES_MCAP,
    .run = run_recover,
};
