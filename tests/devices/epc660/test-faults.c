/* Lost and damaged frames, and failed transactions, wherever they fall. */
#include "checks.h"

#define WALL "epc660,distance=1000,noise=off"

static const char *const modes[] = {
    "mode=4dcs",
    "mode=2dcs",
    "mode=rolling",
    "mode=enhanced_rolling ambient_time=20",
    "mode=hdr shutter_mode=single_shot",
};

static void choose(TofRig *rig, const char *mode)
{
    g_test_message("%s", mode);
    tof_rig_set(rig, "reset=1");
    tof_rig_set(rig, "roi_top_left_y=122 integration_time=150");
    tof_rig_set(rig, mode);
}

/* Were the DCS ever taken out of step, the distance would be off by a quarter of the range. */
static void assert_all_in_step(TofRig *rig)
{
    const TofCamera *camera = rig->camera;

    g_assert_cmpuint(((TofRawFrame *)rig->frames->pdata[rig->frames->len - 1])->sequence + 1, ==,
                     camera->next_sequence);
    for (guint i = 0; i < rig->frames->len; i++) {
        g_autoptr(TofDepthFrame) frame = tof_processor_run(rig->processor, rig->frames->pdata[i]);

        assert_wall(frame, 1000, 4);
    }
    g_ptr_array_set_size(rig->frames, 0);
}

static void lose_a_frame(TofRig *rig, TofFaultKind kind, guint after)
{
    TofCamera *camera = rig->camera;
    const TofDrops before = camera->drops;
    const guint64 first = camera->next_sequence;

    tof_virtual_bridge_inject(camera->bridge, kind, (TofFault){after, 1});
    tof_rig_run(rig, 10);

    guint64 bridge = camera->drops.bridge - before.bridge;
    guint64 decoder = camera->drops.decoder - before.decoder;

    g_assert_cmpuint(kind == TOF_FAULT_LOST ? bridge : decoder, >=, 1);
    g_assert_cmpuint(kind == TOF_FAULT_LOST ? decoder : bridge, ==, 0);
    g_assert_cmpuint(camera->next_sequence - first, ==, rig->frames->len + bridge + decoder);

    /* A chip that runs on by itself has begun another measurement by the time that it is told. */
    g_assert_cmpuint(bridge + decoder, <=,
                     tof_rig_get(rig, "multiple_frames") == 0 ? 1
                     : tof_rig_get(rig, "mode") == 2          ? 6
                                                              : 2);
    assert_all_in_step(rig);
}

static void test_loss_never_shifts_the_phases(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        choose(rig, modes[i]);
        tof_rig_set(rig, "temperature_interval=off");
        for (guint after = 0; after < 8; after++) {
            lose_a_frame(rig, TOF_FAULT_LOST, after);
            lose_a_frame(rig, TOF_FAULT_SHORT, after);
        }
        g_assert_true(tof_camera_stop(rig->camera, NULL));
        g_ptr_array_set_size(rig->frames, 0);
    }
}

static void test_the_sensors_frame_is_no_loss(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL ",fault=lost:0");

    tof_rig_run(rig, 1);
    g_assert_cmpuint(rig->camera->next_sequence, ==, 1);
    g_assert_cmpuint(rig->camera->temperatures.count, ==, 5);
}

/* The stream goes on after a failed write or poll, with the user's registers. */
static void test_nack_never_shifts_the_phases(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    TofCamera *camera = rig->camera;

    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        choose(rig, modes[i]);
        for (guint step = 0; step < 40; step++) {
            tof_rig_run(rig, 1);
            for (guint n = 0; n < step % 3; n++)
                g_assert_true(tof_camera_pump(camera, 50000000, NULL));
            tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK, (TofFault){step / 2, 1});
            if (step % 2)
                tof_camera_poll(camera, NULL);
            else
                tof_rig_try(rig, "modulation_frequency=24", FALSE, NULL);
            tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK, (TofFault){0});
            tof_rig_run(rig, 3);
            assert_all_in_step(rig);
        }
        g_assert_true(tof_camera_stop(camera, NULL));
        g_ptr_array_set_size(rig->frames, 0);
    }
}

/* Temperatures and single shots use the bus between frames. */
static void test_a_nack_between_frames_is_a_drop(void)
{
    g_autoptr(TofRig) rig = tof_rig_new(WALL);
    TofCamera *camera = rig->camera;
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(modes); i++) {
        choose(rig, modes[i]);
        tof_rig_set(rig, "temperature_interval=0.1");
        tof_rig_run(rig, 1);
        for (guint after = 0; after < 20; after++) {
            const guint64 before = camera->drops.bridge;

            tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK, (TofFault){after, 1});
            for (int n = 0; n < 1000 && camera->drops.bridge == before; n++)
                tof_rig_run(rig, 1);
            g_assert_cmpuint(camera->drops.bridge, >, before);
            tof_rig_run(rig, 1);
            assert_all_in_step(rig);
        }
        g_assert_true(tof_camera_stop(camera, NULL));
        g_ptr_array_set_size(rig->frames, 0);
    }

    tof_rig_run(rig, 1);
    tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK, (TofFault){0, 1000});
    for (int n = 0; n < 100 && !error; n++)
        tof_camera_pump(camera, 50000000, &error);
    tof_assert_error(&error, TOF_ERROR_NACK, "no answer");
}

static void test_a_dead_video_path_is_an_error(void)
{
    static const char *const cases[][3] = {
        {WALL ",fault=lost:0:1000000", "shutter_mode=continuous", "sends no frames"},
        {WALL ",fault=lost:0:1000000", "shutter_mode=single_shot", "sequencer program is loaded"},
        {WALL ",fault=short:0:1000000", "roi=epc635", "had 9600 bytes of 19200"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = tof_rig_new(cases[i][0]);
        g_autoptr(GError) error = NULL;

        tof_rig_set(rig, cases[i][1]);
        g_assert_true(tof_camera_start(rig->camera, NULL));
        for (int n = 0; n < 100 && !error; n++)
            tof_camera_pump(rig->camera, 50000000, &error);
        tof_assert_error(&error, TOF_ERROR_DEVICE, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/faults/loss-never-shifts-the-phases",
                    test_loss_never_shifts_the_phases);
    g_test_add_func("/epc660/faults/the-sensors-frame-is-no-loss",
                    test_the_sensors_frame_is_no_loss);
    g_test_add_func("/epc660/faults/nack-never-shifts-the-phases",
                    test_nack_never_shifts_the_phases);
    g_test_add_func("/epc660/faults/a-nack-between-frames-is-a-drop",
                    test_a_nack_between_frames_is_a_drop);
    g_test_add_func("/epc660/faults/a-dead-video-path-is-an-error",
                    test_a_dead_video_path_is_an_error);
    return g_test_run();
}
