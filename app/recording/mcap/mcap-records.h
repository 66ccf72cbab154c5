/* MCAP's records, parsed from memory. Private to this folder.
 *
 * A parser ignores bytes after the fields that it knows, as the specification asks. It gives NULL
 * or FALSE if the body is too short. */
#pragma once

#include "byte-fields.h"
#include "mcap-types.h"

#define TOF_MCAP_MAGIC "\x89MCAP0\r\n"
#define TOF_MCAP_MAGIC_SIZE 8
#define TOF_MCAP_PREFIX_SIZE 9 /* the opcode and the length of the body */
#define TOF_MCAP_MESSAGE_FIELDS_SIZE 22
#define TOF_MCAP_INDEX_ENTRY_SIZE 16
#define TOF_MCAP_FOOTER_BODY_SIZE 20

typedef enum {
    TOF_MCAP_OP_INVALID = 0x00,
    TOF_MCAP_OP_HEADER = 0x01,
    TOF_MCAP_OP_FOOTER = 0x02,
    TOF_MCAP_OP_SCHEMA = 0x03,
    TOF_MCAP_OP_CHANNEL = 0x04,
    TOF_MCAP_OP_MESSAGE = 0x05,
    TOF_MCAP_OP_CHUNK = 0x06,
    TOF_MCAP_OP_MESSAGE_INDEX = 0x07,
    TOF_MCAP_OP_CHUNK_INDEX = 0x08,
    TOF_MCAP_OP_ATTACHMENT = 0x09,
    TOF_MCAP_OP_ATTACHMENT_INDEX = 0x0a,
    TOF_MCAP_OP_STATISTICS = 0x0b,
    TOF_MCAP_OP_METADATA = 0x0c,
    TOF_MCAP_OP_METADATA_INDEX = 0x0d,
    TOF_MCAP_OP_SUMMARY_OFFSET = 0x0e,
    TOF_MCAP_OP_DATA_END = 0x0f,
} TofMcapOpcode;

typedef struct {
    guint8 opcode;
    TofCursor body;
} TofMcapRecord;

typedef struct {
    guint64 plain_size;
    guint32 crc;           /* of the plain records; 0 if it was not computed */
    TofCursor compression; /* its name */
    TofCursor stored;
} TofMcapChunkRecord;

typedef struct {
    guint64 position, span;
    TofCursor index_positions; /* a u16 channel id and a u64 position for each Message Index */
    guint64 indexes_span;      /* of the Message Indexes, which follow the chunk */
    guint64 plain_size;
} TofMcapChunkIndex;

typedef struct {
    guint16 channel_id;
    guint n_messages;
} TofMcapMessageIndex;

/* FALSE at the end. If what was left is not a record, `records` has failed too. */
gboolean tof_mcap_take_record(TofCursor *records, TofMcapRecord *record);

/* Copies the bytes, mending what is not UTF-8. */
char *tof_mcap_copy_text(TofCursor text);
char *tof_mcap_take_string(TofCursor *cursor);

TofMcapSchema *tof_mcap_parse_schema(TofCursor body);
TofMcapChannel *tof_mcap_parse_channel(TofCursor body);
TofMcapMetadata *tof_mcap_parse_metadata(TofCursor body);
void tof_mcap_schema_free(TofMcapSchema *schema);
void tof_mcap_channel_free(TofMcapChannel *channel);
void tof_mcap_metadata_free(TofMcapMetadata *metadata);

/* These point into the body. */
gboolean tof_mcap_parse_message(TofCursor body, TofMcapMessage *message);
gboolean tof_mcap_parse_chunk(TofCursor body, TofMcapChunkRecord *chunk);
gboolean tof_mcap_parse_chunk_index(TofCursor body, TofMcapChunkIndex *index);
gboolean tof_mcap_parse_message_index(TofCursor body, TofMcapMessageIndex *index);

/* Also fails if the checksum is wrong. `texts` gets the strings that `attachment` points at. */
gboolean tof_mcap_parse_attachment(TofCursor body, TofMcapAttachment *attachment, GPtrArray *texts);

/* Continues a CRC-32 that starts from 0. */
guint32 tof_mcap_crc(guint32 crc, gconstpointer data, gsize size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapSchema, tof_mcap_schema_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapChannel, tof_mcap_channel_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMcapMetadata, tof_mcap_metadata_free)
