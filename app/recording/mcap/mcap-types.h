/* What an MCAP file holds (https://mcap.dev/spec). Strings that were read are valid UTF-8. */
#pragma once

#include "errors.h"

/* The largest chunk, before compression, that is written or read. */
#define TOF_MCAP_MAX_CHUNK_MIB 256
#define TOF_MCAP_MAX_CHUNK_SIZE ((guint64)TOF_MCAP_MAX_CHUNK_MIB << 20)

typedef struct {
    guint16 id;
    char *name;     /* such as "sensor_msgs/msg/Image" */
    char *encoding; /* such as "ros2msg" */
    GBytes *definition;
} TofMcapSchema;

typedef struct {
    guint16 id;
    guint16 schema_id; /* 0 for none */
    char *topic;
    char *encoding; /* of the messages, such as "cdr" */
    GStrv metadata; /* key, value, key, value..., NULL */
    guint64 n_messages;
} TofMcapChannel;

typedef struct {
    char *name;
    GStrv pairs; /* key, value, key, value..., NULL */
} TofMcapMetadata;

typedef struct {
    const char *name, *media_type;
    guint64 log_ns;
    guint64 created_ns; /* 0 if unknown */
    const guint8 *data;
    gsize size;
} TofMcapAttachment;

typedef struct {
    guint16 channel_id;
    guint32 sequence;
    guint64 log_ns, publish_ns;
    const guint8 *data; /* not aligned */
    gsize size;
} TofMcapMessage;

/* The messages of one chunk, in file order. */
typedef struct {
    const TofMcapMessage *messages;
    guint n_messages;
} TofMcapChunk;
