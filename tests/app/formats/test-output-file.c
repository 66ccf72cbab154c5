#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "png-file.h"
#include "support.h"

#define NOBODY 65534

static TofOutputManner manner;

static void put_file(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void assert_holds(const char *path, const char *expected)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, expected);
}

static void assert_reads(int fd, const char *expected)
{
    char text[16] = "";

    g_assert_cmpint(read(fd, text, sizeof text - 1), >, 0);
    g_assert_cmpstr(text, ==, expected);
    close(fd);
}

static guint count_files(void)
{
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    guint n = 0;

    while (g_dir_read_name(folder))
        n++;
    return n;
}

static mode_t get_mode(const char *path)
{
    struct stat status;

    g_assert_no_errno(lstat(path, &status));
    return status.st_mode;
}

static TofOutput *begin(const char *path, gboolean overwrite, GError **error)
{
    g_autoptr(TofOutput) output = tof_output_new(path, manner, overwrite, error);

    return output && tof_output_write(output, "new", 3, error) ? g_steal_pointer(&output) : NULL;
}

static gboolean save(const char *path, gboolean overwrite, GError **error)
{
    g_autoptr(TofOutput) output = begin(path, overwrite, error);

    return output && tof_output_commit(output, error);
}

static void assert_refused(const char *path, gboolean overwrite, TofError code, const char *words)
{
    GError *error = NULL;

    g_assert_false(save(path, overwrite, &error));
    tof_assert_error(&error, (int)code, words);
}

static void test_creates(void)
{
    umask(027);
    g_assert_true(save("a", FALSE, NULL));
    assert_holds("a", "new");
    g_assert_cmpuint(get_mode("a"), ==, S_IFREG | 0640);
    g_assert_cmpuint(count_files(), ==, 1);
}

static void test_replaces_only_when_told(void)
{
    put_file("a", "old");
    g_assert_no_errno(chmod("a", 0600));
    assert_refused("a", FALSE, TOF_ERROR_EXISTS, "a already exists");

    int old_reader = open("a", O_RDONLY);

    g_assert_true(save("a", TRUE, NULL));
    assert_holds("a", "new");
    assert_reads(old_reader, "old");
    g_assert_cmpuint(get_mode("a"), ==, S_IFREG | 0600);
    g_assert_cmpuint(count_files(), ==, 1);
}

static void test_abandoned(void)
{
    put_file("a", "old");
    tof_output_free(begin("a", TRUE, NULL));
    tof_output_free(begin("b", FALSE, NULL));
    assert_holds("a", manner == TOF_OUTPUT_WHOLE ? "old" : "new");
    g_assert_cmpuint(count_files(), ==, manner == TOF_OUTPUT_WHOLE ? 1 : 2);
}

static void test_two_at_once(void)
{
    TofOutput *slow = begin("a", FALSE, NULL);
    GError *error = NULL;

    if (manner == TOF_OUTPUT_WHOLE) {
        g_assert_true(save("a", FALSE, NULL));
        g_assert_false(tof_output_commit(slow, &error));
    } else {
        g_assert_true(tof_output_sync(slow, NULL));
        g_assert_false(save("a", FALSE, &error));
    }
    tof_assert_error(&error, TOF_ERROR_EXISTS, "a already exists");
    assert_holds("a", "new");
    tof_output_free(slow);
    g_assert_cmpuint(count_files(), ==, 1);
}

static void test_links(void)
{
    g_assert_no_errno(mkdir("sub", 0700));
    g_assert_no_errno(symlink("../target", "sub/link"));
    g_assert_true(save("sub/link", FALSE, NULL));
    put_file("target", "old");
    assert_refused("sub/link", FALSE, TOF_ERROR_EXISTS, "sub/link already exists");
    g_assert_true(save("sub/link", TRUE, NULL));
    assert_holds("target", "new");
    g_assert_true(S_ISLNK(get_mode("sub/link")));

    g_assert_no_errno(symlink("loop", "loop"));
    assert_refused("loop", TRUE, TOF_ERROR_FILE, "symbolic links");
}

static void test_pipes_and_devices(void)
{
    g_assert_no_errno(mkfifo("pipe", 0600));

    int reader = open("pipe", O_RDONLY | O_NONBLOCK);

    g_assert_true(save("pipe", TRUE, NULL));
    assert_reads(reader, "new");
    g_assert_true(S_ISFIFO(get_mode("pipe")));
    g_assert_true(save("/dev/null", FALSE, NULL));
    assert_refused("/dev/full", FALSE, TOF_ERROR_FILE, "cannot write /dev/full: No space left");
}

static void test_bad_paths(void)
{
    assert_refused(".", TRUE, TOF_ERROR_FILE, "cannot write .: Is a directory");
    assert_refused("absent/a", FALSE, TOF_ERROR_FILE, "cannot write absent/a: No such file");
    assert_refused("absent/", FALSE, TOF_ERROR_FILE, "cannot write absent/: ");
    assert_refused("", FALSE, TOF_ERROR_FILE, "No such file");
    g_assert_cmpuint(count_files(), ==, 0);
}

static void test_no_permission(void)
{
    gboolean root = getuid() == 0;

    put_file("kept", "old");
    g_assert_no_errno(chmod("kept", 0444));
    g_assert_no_errno(mkdir("locked", 0555));
    g_assert_no_errno(chmod(".", 0777));
    if (root)
        g_assert_no_errno(setresuid(NOBODY, NOBODY, 0));
    assert_refused("kept", TRUE, TOF_ERROR_FILE, "cannot write kept: Permission denied");
    assert_refused("locked/a", TRUE, TOF_ERROR_FILE, "cannot write locked/a: Permission denied");
    if (root)
        g_assert_no_errno(setresuid(0, 0, 0));
    assert_holds("kept", "old");
}

/* A limit on the size of files stands in for a disk that fills up. */
static void test_failed_write_cannot_be_committed(void)
{
    struct rlimit usual;
    GError *error = NULL;

    put_file("a", "old");

    g_autoptr(TofOutput) output = begin("a", TRUE, NULL);

    g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){5, usual.rlim_max}));

    gboolean written = tof_output_write(output, "er still", 8, NULL);

    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));
    g_assert_false(written);
    g_assert_false(tof_output_commit(output, &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "cannot write a: File too large");
    assert_holds("a", manner == TOF_OUTPUT_WHOLE ? "old" : "newer");
}

static void test_png_failures(void)
{
    g_autoptr(TofOutput) full = tof_output_new("/dev/full", manner, FALSE, NULL);
    GError *error = NULL;

    g_assert_false(tof_png_write(full, TOF_PNG_GRAY8, 0, 0, "", &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "IHDR");
    g_assert_false(tof_png_write(full, TOF_PNG_GRAY8, 1, 1, "", &error));
    tof_assert_error(&error, TOF_ERROR_FILE, "No space left");
}

typedef struct {
    const char *name;
    GTestFunc run;
} Case;

/* Each case runs once in each manner, in an empty folder. */
static void run_case(gconstpointer data)
{
    for (manner = TOF_OUTPUT_WHOLE; manner <= TOF_OUTPUT_GROWING; manner++) {
        g_autofree char *folder =
            tof_test_scratch(manner == TOF_OUTPUT_WHOLE ? "whole" : "growing");

        g_assert_no_errno(mkdir(folder, 0700));
        g_assert_no_errno(chdir(folder));
        ((const Case *)data)->run();
    }
    g_assert_no_errno(chdir("/"));
}

int main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/output/creates", test_creates},
        {"/output/replaces-only-when-told", test_replaces_only_when_told},
        {"/output/abandoned", test_abandoned},
        {"/output/two-at-once", test_two_at_once},
        {"/output/links", test_links},
        {"/output/pipes-and-devices", test_pipes_and_devices},
        {"/output/bad-paths", test_bad_paths},
        {"/output/no-permission", test_no_permission},
        {"/output/failed-write-cannot-be-committed", test_failed_write_cannot_be_committed},
        {"/output/png-failures", test_png_failures},
    };

    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i], run_case);
    return g_test_run();
}
