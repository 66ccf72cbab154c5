/* Takes the undecoded bytes out of a recording, so that import, or a test, can decode them again.
 */
#include "command.h"
#include "recording-format.h"
#include "recording-reader.h"
#include "result.h"
#include "ros-messages.h"

static char *frame_option;

static gboolean copy_wire_frame(TofMcapReader *mcap, const TofMcapChannel *channel, guint64 index,
                                TofOutput *output, JsonArray *listed, GError **error)
{
    TofMcapChunk chunk;
    TofRosImage image;
    guint place;

    if (!tof_mcap_reader_read_message(mcap, channel, index, &chunk, &place, error))
        return FALSE;

    const TofMcapMessage *message = &chunk.messages[place];

    if (!tof_ros_image_decode(message->data, message->size, &image, error))
        return FALSE;

    const gsize size = (gsize)image.step * image.height;
    JsonObject *entry = tof_result_append_object(listed);

    json_object_set_int_member(entry, "sequence", message->sequence);
    json_object_set_int_member(entry, "bytes", (gint64)size);
    return tof_output_write(output, image.data, size, error);
}

static gboolean run_wire(TofCall *call, GError **error)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(call->arguments[0], error);
    guint64 first = 0;

    if (!mcap || !tof_recording_check_version(mcap, error) ||
        (frame_option && !tof_parse_count("--frame", frame_option, 0, &first, error)))
        return FALSE;
    tof_warn_of_damage(tof_mcap_reader_get_contents(mcap));

    const TofMcapChannel *channel = tof_mcap_reader_find_channel(mcap, TOF_TOPIC_WIRE);

    if (!channel)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s holds no undecoded bytes; record it again with --wire",
                        tof_mcap_reader_get_contents(mcap)->path);

    g_autoptr(TofOutput) output =
        tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);
    const guint64 end = frame_option ? first + 1 : channel->n_messages;

    if (!output)
        return FALSE;
    tof_result_add_path(call->result, "output", call->output);

    JsonArray *listed = tof_result_add_array(call->result, "wire_frames");

    for (guint64 index = first; index < end; index++) {
        if (tof_interrupted)
            return tof_fail(error, TOF_ERROR_CANCELLED, "interrupted; nothing was written");
        if (!copy_wire_frame(mcap, channel, index, output, listed, error))
            return FALSE;
    }
    return tof_output_commit(output, error);
}

const TofCommand tof_command_wire = {
    .name = "wire",
    .usage = "FILE.mcap -o FILE",
    .summary = "Write out the undecoded bytes that \"record --wire\" kept",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"frame", 0, 0, G_OPTION_ARG_FILENAME, &frame_option,
             "Only this wire frame, counting from 0", "N"},
            {NULL},
        },
    .run = run_wire,
};
