#include "mcap-outline.h"

#include <string.h>

#define SEARCH_BLOCK_SIZE 4096
#define DATA_END_BODY_SIZE 4

/* A Chunk's times, plain size and checksum, which come before the name of its compression. */
#define CHUNK_NUMBERS_SIZE 28

/* A body is `lead` bytes, fields that each start with their size, and `trail` bytes. */
typedef struct {
    guint8 lead;
    guint8 size_widths[4]; /* ends in 0 */
    guint8 trail;
} Layout;

static const Layout layouts[] = {
    [TOF_MCAP_OP_HEADER] = {0, {4, 4}},     [TOF_MCAP_OP_SCHEMA] = {2, {4, 4, 4}},
    [TOF_MCAP_OP_CHANNEL] = {4, {4, 4, 4}}, [TOF_MCAP_OP_CHUNK] = {CHUNK_NUMBERS_SIZE, {4, 8}},
    [TOF_MCAP_OP_MESSAGE_INDEX] = {2, {4}}, [TOF_MCAP_OP_ATTACHMENT] = {16, {4, 4, 8}, 4},
    [TOF_MCAP_OP_METADATA] = {0, {4, 4}},
};

/* Where a record's fields end. */
typedef struct {
    guint64 end;     /* 0 if that cannot be told; it may be past the end of the file */
    guint64 content; /* the bytes in its sized fields */
} Fields;

typedef struct {
    guint8 opcode;
    guint64 end; /* as it claims; G_MAXUINT64 if the prefix is not whole */
} Prefix;

static gboolean has_layout(guint8 opcode)
{
    return opcode < G_N_ELEMENTS(layouts) && layouts[opcode].size_widths[0] > 0;
}

static guint64 add_saturating(guint64 a, guint64 b)
{
    return a + MIN(b, G_MAXUINT64 - a);
}

/* Up to `size` bytes, which last until the next look. */
static TofCursor look(TofMcapOutline *outline, GByteArray *buffer, guint64 position, guint64 size)
{
    TofCursor piece = {.failed = TRUE};

    if (position < outline->end && !*outline->failure)
        tof_mcap_file_read(outline->file, position, MIN(size, outline->end - position), buffer,
                           &piece, outline->failure);
    return piece;
}

static Prefix parse_prefix(TofCursor bytes, guint64 position)
{
    guint8 opcode = tof_take_u8(&bytes);
    guint64 end = add_saturating(position + TOF_MCAP_PREFIX_SIZE, tof_take_u64(&bytes));

    return (Prefix){opcode, bytes.failed ? G_MAXUINT64 : end};
}

static Prefix read_prefix(TofMcapOutline *outline, guint64 position)
{
    return parse_prefix(look(outline, outline->buffer, position, TOF_MCAP_PREFIX_SIZE), position);
}

static Fields measure(TofMcapOutline *outline, guint64 position, guint8 opcode)
{
    if (opcode == TOF_MCAP_OP_DATA_END)
        return (Fields){position + TOF_MCAP_PREFIX_SIZE + DATA_END_BODY_SIZE};
    if (!has_layout(opcode))
        return (Fields){0};

    const Layout *layout = &layouts[opcode];
    Fields fields = {position + TOF_MCAP_PREFIX_SIZE + layout->lead};

    for (const guint8 *width = layout->size_widths; *width; width++) {
        TofCursor bytes = look(outline, outline->buffer, fields.end, *width);
        guint64 size = *width == sizeof(guint32) ? tof_take_u32(&bytes) : tof_take_u64(&bytes);

        if (bytes.failed || size > G_MAXINT64)
            return (Fields){0};
        fields.end += *width + size;
        fields.content += size;
    }
    fields.end += layout->trail;
    return fields;
}

/* A record with only empty fields is one number and a run of zeros, as any depth image has. */
static gboolean proves_itself(TofMcapOutline *outline, guint64 position, Prefix prefix)
{
    Fields fields = measure(outline, position, prefix.opcode);

    return fields.end == prefix.end && fields.content > 0;
}

static gboolean is_boundary(TofMcapOutline *outline, guint64 position)
{
    if (position == 0 || position >= outline->end)
        return position == outline->end;

    Prefix prefix = read_prefix(outline, position);

    return measure(outline, position, prefix.opcode).end == prefix.end;
}

/* The first whole record from `position` on, or the end. */
static guint64 search(TofMcapOutline *outline, guint64 position)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    TofCursor block = {0};

    for (;; position++, tof_take_u8(&block)) {
        if (block.left < TOF_MCAP_PREFIX_SIZE)
            block = look(outline, buffer, position, SEARCH_BLOCK_SIZE);
        if (block.left < TOF_MCAP_PREFIX_SIZE)
            return outline->end;
        if (!has_layout(*block.next) || *block.next == TOF_MCAP_OP_HEADER)
            continue;

        Prefix prefix = parse_prefix(block, position);

        if (prefix.end <= outline->end && proves_itself(outline, position, prefix))
            return position;
    }
}

/* Whatever its prefix says. */
static gboolean is_chunk(TofMcapOutline *outline, guint64 position, Prefix prefix)
{
    static const char *const names[] = {"\4\0\0\0zstd", "\3\0\0\0lz4", "\0\0\0\0"};
    TofCursor name = look(outline, outline->buffer,
                          position + TOF_MCAP_PREFIX_SIZE + CHUNK_NUMBERS_SIZE, sizeof(guint64));
    gboolean named = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(names) && name.left == sizeof(guint64); i++)
        named |= memcmp(name.next, names[i], sizeof(guint32) + names[i][0]) == 0;
    if (!named)
        return FALSE;

    Fields fields = measure(outline, position, TOF_MCAP_OP_CHUNK);

    return fields.content >= TOF_MCAP_PREFIX_SIZE && fields.end <= outline->end &&
           (fields.end == prefix.end ||
            (prefix.opcode != TOF_MCAP_OP_MESSAGE && is_boundary(outline, fields.end)));
}

/* One wrong bit turns a Channel or a Message Index into a Message of a real channel. */
static guint8 guess_opcode(TofMcapOutline *outline, guint64 position, Prefix prefix)
{
    static const guint8 guesses[] = {TOF_MCAP_OP_MESSAGE_INDEX, TOF_MCAP_OP_CHANNEL};

    /* A Message may look like these by chance, which matters only where messages lie bare. */
    gboolean may_guess =
        prefix.end <= outline->end && (outline->chunked || prefix.opcode != TOF_MCAP_OP_MESSAGE);

    for (gsize i = 0; i < G_N_ELEMENTS(guesses) && may_guess; i++) {
        if (proves_itself(outline, position, (Prefix){guesses[i], prefix.end}))
            return guesses[i];
    }
    return is_chunk(outline, position, prefix) ? TOF_MCAP_OP_CHUNK : prefix.opcode;
}

/* Messages, private records and fields of later versions have only the prefix to go by. */
static gboolean is_credible(TofMcapOutline *outline, guint64 position, Prefix prefix, Fields fields)
{
    if (prefix.end > outline->end || prefix.opcode == TOF_MCAP_OP_INVALID)
        return FALSE;
    if (prefix.opcode == TOF_MCAP_OP_MESSAGE)
        return prefix.end - position >= TOF_MCAP_PREFIX_SIZE + TOF_MCAP_MESSAGE_FIELDS_SIZE;
    if (prefix.opcode == TOF_MCAP_OP_DATA_END)
        return prefix.end == outline->end;
    if (has_layout(prefix.opcode) && (fields.end == 0 || fields.end > prefix.end))
        return FALSE;

    Prefix next = read_prefix(outline, prefix.end);

    return outline->end - prefix.end < TOF_MCAP_PREFIX_SIZE || is_boundary(outline, prefix.end) ||
           (next.opcode != TOF_MCAP_OP_INVALID && next.end - prefix.end <= TOF_MCAP_MAX_PIECE_SIZE);
}

static TofMcapStep step_over_damage(TofMcapOutline *outline, guint64 position, Prefix prefix)
{
    guint64 next = search(outline, position + 1);
    gboolean cut = outline->end - position < TOF_MCAP_PREFIX_SIZE ||
                   (next == outline->end && prefix.end > outline->end &&
                    prefix.end - position <= TOF_MCAP_MAX_PIECE_SIZE);

    outline->lost = TRUE;
    return (TofMcapStep){cut ? TOF_MCAP_STEP_CUT : TOF_MCAP_STEP_DAMAGED, prefix.opcode,
                         next - position};
}

/* For a record whose prefix and fields do not agree. */
static TofMcapStep step_in_doubt(TofMcapOutline *outline, guint64 position, Prefix prefix)
{
    guint8 opcode = guess_opcode(outline, position, prefix);
    Fields fields = measure(outline, position, opcode);
    gboolean ends_sooner = prefix.end < fields.end && is_boundary(outline, prefix.end);

    if (fields.end == prefix.end || (!ends_sooner && is_boundary(outline, fields.end)))
        return (TofMcapStep){TOF_MCAP_STEP_MENDED, opcode, fields.end - position};
    if (is_credible(outline, position, prefix, fields))
        return (TofMcapStep){TOF_MCAP_STEP_SOUND, opcode, prefix.end - position};
    return step_over_damage(outline, position, prefix);
}

/* A Schema or a Channel may lie within a damaged chunk that is not compressed. It is worth having,
 * but the messages after it are not, since they have escaped the chunk's checksum. */
static TofMcapStep step_while_lost(TofMcapOutline *outline, guint64 position)
{
    guint64 next = search(outline, position);

    if (next > position)
        return (TofMcapStep){TOF_MCAP_STEP_SKIPPED, TOF_MCAP_OP_INVALID, next - position};

    Prefix prefix = read_prefix(outline, position);

    outline->lost = prefix.opcode == TOF_MCAP_OP_SCHEMA || prefix.opcode == TOF_MCAP_OP_CHANNEL;
    return (TofMcapStep){TOF_MCAP_STEP_SOUND, prefix.opcode, prefix.end - position};
}

TofMcapStep tof_mcap_outline_step(TofMcapOutline *outline, guint64 position)
{
    if (outline->lost)
        return step_while_lost(outline, position);

    Prefix prefix = read_prefix(outline, position);

    if (measure(outline, position, prefix.opcode).end != prefix.end)
        return step_in_doubt(outline, position, prefix);
    if (prefix.end <= outline->end)
        return (TofMcapStep){TOF_MCAP_STEP_SOUND, prefix.opcode, prefix.end - position};

    /* A chunk past the limit is worth a word, wherever the file ends. */
    if (prefix.opcode == TOF_MCAP_OP_CHUNK && prefix.end - position > TOF_MCAP_MAX_PIECE_SIZE)
        return step_over_damage(outline, position, prefix);
    return (TofMcapStep){TOF_MCAP_STEP_CUT, prefix.opcode, outline->end - position};
}
