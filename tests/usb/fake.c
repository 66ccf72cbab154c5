#include "fake.h"

#include <stdio.h>

typedef struct {
    guint64 after, count;
} Fault;

typedef struct {
    FakeDevice *device;
    FakeIoctlFunc handle;
} Handler;

UMockdevTestbed *fake_testbed;
GMutex fake_lock;

static const FakeKind *const *all_kinds;
static GHashTable *cameras, *devices;

static GHashTable *new_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static void *look_up(GHashTable *table, const char *name)
{
    void *found = g_hash_table_lookup(table, name);

    if (!found)
        g_error("nothing is called %s", name);
    return found;
}

const char *fake_option(const FakeDevice *device, const char *key, const char *fallback)
{
    const char *value = g_hash_table_lookup(device->options, key);

    return value ? value : fallback;
}

guint fake_number(const FakeDevice *device, const char *key, guint fallback)
{
    const char *value = fake_option(device, key, NULL);

    return value ? g_ascii_strtoull(value, NULL, 0) : fallback;
}

gboolean fake_strikes(FakeDevice *device, const char *fault)
{
    Fault *set = g_hash_table_lookup(device->faults, fault);

    if (!set || set->count == 0)
        return FALSE;
    if (set->after > 0) {
        set->after--;
        return FALSE;
    }
    set->count--;
    fake_count(device, "faults", 1);
    return TRUE;
}

void fake_log(FakeDevice *device, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(device->log, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void fake_violation(FakeDevice *device, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(device->violations, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void fake_count(FakeDevice *device, const char *counter, int step)
{
    if (!g_hash_table_contains(device->counters, counter))
        g_hash_table_insert(device->counters, g_strdup(counter), g_new0(int, 1));
    *(int *)g_hash_table_lookup(device->counters, counter) += step;
}

char *fake_hex(const guint8 *bytes, gsize size)
{
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < size; i++)
        g_string_append_printf(text, "%s%02X", i ? " " : "", bytes[i]);
    return g_string_free(text, FALSE);
}

static void set_plugged(FakeDevice *device, gboolean plugged)
{
    if (device->plugged == plugged)
        return;
    device->plugged = plugged;
    (plugged ? device->plug : device->unplug)(device);
}

static gboolean unplug_now(gpointer device)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fake_lock);

    set_plugged(device, FALSE);
    return G_SOURCE_REMOVE;
}

/* It goes ahead of any command that the test sends on seeing the effect. */
void fake_unplug_soon(FakeDevice *device)
{
    g_idle_add_full(G_PRIORITY_HIGH, unplug_now, device, NULL);
}

static gboolean on_ioctl(UMockdevIoctlBase *base, UMockdevIoctlClient *client, gpointer user_data)
{
    const Handler *handler = user_data;

    g_mutex_lock(&fake_lock);

    long result = handler->handle(handler->device, client);

    g_mutex_unlock(&fake_lock);
    umockdev_ioctl_client_complete(client, MAX(result, -1), result < 0 ? -result : 0);
    return TRUE;
}

void fake_attach_ioctl(FakeDevice *device, const char *node, FakeIoctlFunc handle)
{
    g_autoptr(UMockdevIoctlBase) base = umockdev_ioctl_base_new();
    g_autoptr(GError) error = NULL;
    Handler *handler = g_memdup2(&(Handler){device, handle}, sizeof *handler);

    g_object_set_data_full(G_OBJECT(base), "handler", handler, g_free);
    g_signal_connect(base, "handle-ioctl", G_CALLBACK(on_ioctl), handler);
    umockdev_testbed_attach_ioctl(fake_testbed, node, base, &error);
    g_assert_no_error(error);
}

UMockdevIoctlData *fake_resolve(UMockdevIoctlData *parent, gsize offset, gsize size)
{
    UMockdevIoctlData *child = umockdev_ioctl_data_resolve(parent, offset, size, NULL);

    if (child)
        g_object_unref(child);
    return child;
}

static void add_device(char **words)
{
    const FakeKind *const *kind = all_kinds;

    while (*kind && !g_str_equal((*kind)->name, words[1]))
        kind++;
    if (!*kind)
        g_error("there is no kind %s", words[1]);

    FakeDevice *device = g_malloc0((*kind)->size);

    *device = (FakeDevice){
        .name = g_strdup(words[0]),
        .number = g_hash_table_size(devices) + 1,
        .options = new_table(),
        .faults = new_table(),
        .counters = new_table(),
        .log = g_ptr_array_new_with_free_func(g_free),
        .violations = g_ptr_array_new_with_free_func(g_free),
    };
    for (char **word = words + 2; *word; word++) {
        g_autofree char **pair = g_strsplit(*word, "=", 2);

        g_hash_table_insert(device->options, pair[0], pair[1]);
    }
    if (fake_option(device, "camera", NULL))
        device->camera = look_up(cameras, fake_option(device, "camera", NULL));
    g_hash_table_insert(devices, g_strdup(words[0]), device);
    (*kind)->init(device);
}

static void print_texts(const char *key, const GPtrArray *texts)
{
    printf("\"%s\": [", key);
    for (guint i = 0; i < texts->len; i++) {
        g_autofree char *escaped = g_strescape(texts->pdata[i], NULL);

        printf("%s\"%s\"", i ? ", " : "", escaped);
    }
    printf("], ");
}

static void report(FakeDevice *device)
{
    gboolean light_on = FALSE;
    const char *violation = device->camera ? fake_camera_inspect(device->camera, &light_on) : NULL;
    const char *separator = "";
    GHashTableIter counters;
    gpointer name, count;

    if (violation &&
        !g_ptr_array_find_with_equal_func(device->violations, violation, g_str_equal, NULL))
        fake_violation(device, "%s", violation);
    print_texts("log", device->log);
    print_texts("violations", device->violations);
    printf("\"light_on\": %s, \"counters\": {", light_on ? "true" : "false");
    g_hash_table_iter_init(&counters, device->counters);
    for (; g_hash_table_iter_next(&counters, &name, &count); separator = ", ")
        printf("%s\"%s\": %d", separator, (char *)name, *(int *)count);
    printf("}");
}

static void obey(char **words)
{
    guint n_words = g_strv_length(words);

    if (n_words == 3 && g_str_equal(words[0], "camera")) {
        g_hash_table_insert(cameras, g_strdup(words[1]), fake_camera_new(words[2]));
    } else if (n_words >= 3 && g_str_equal(words[0], "add")) {
        add_device(words + 1);
    } else if (n_words == 2 && (g_str_equal(words[0], "plug") || g_str_equal(words[0], "unplug"))) {
        set_plugged(look_up(devices, words[1]), words[0][0] == 'p');
    } else if (n_words == 5 && g_str_equal(words[0], "fault")) {
        Fault fault = {g_ascii_strtoull(words[3], NULL, 10), g_ascii_strtoull(words[4], NULL, 10)};

        g_hash_table_insert(((FakeDevice *)look_up(devices, words[1]))->faults, g_strdup(words[2]),
                            g_memdup2(&fault, sizeof fault));
    } else if (n_words == 2 && g_str_equal(words[0], "report")) {
        report(look_up(devices, words[1]));
    } else {
        g_error("cannot understand the command %s", words[0]);
    }
}

static gboolean on_input(GIOChannel *input, GIOCondition condition, gpointer loop)
{
    g_autofree char *line = NULL;

    if (g_io_channel_read_line(input, &line, NULL, NULL, NULL) != G_IO_STATUS_NORMAL) {
        g_main_loop_quit(loop);
        return G_SOURCE_REMOVE;
    }

    g_auto(GStrv) words = g_strsplit(g_strstrip(line), " ", 0);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fake_lock);

    printf("{");
    obey(words);
    printf("}\n");
    fflush(stdout);
    return G_SOURCE_CONTINUE;
}

/* A real bus always has this node, and so a folder that can be watched while it has no other. */
static void add_root_hub(void)
{
    g_autofree char *bus =
        g_strdup_printf("%s/dev/bus/usb/%03u", g_getenv("UMOCKDEV_DIR"), FAKE_BUS);
    g_autofree char *node = g_build_filename(bus, "001", NULL);

    if (g_mkdir_with_parents(bus, 0755) != 0 || !g_file_set_contents(node, "", 0, NULL))
        g_error("cannot make %s", node);
}

int fake_main(const FakeKind *const *kinds)
{
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_autoptr(GIOChannel) input = g_io_channel_unix_new(0);

    all_kinds = kinds;
    cameras = new_table();
    devices = new_table();
    fake_testbed = umockdev_testbed_new();
    add_root_hub();
    printf("{\"root\": \"%s\"}\n", g_getenv("UMOCKDEV_DIR"));
    fflush(stdout);
    g_io_add_watch(input, G_IO_IN | G_IO_HUP, on_input, loop);
    g_main_loop_run(loop);
    g_object_unref(fake_testbed);
    return 0;
}
