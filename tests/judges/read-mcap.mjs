// Usage: node read-mcap.mjs FILE OUTDIR
//
// Reads a finished ROS 2 MCAP file with Foxglove's libraries, once by its indexes and once as a
// stream. Fails unless the two agree and every checksum that is present is right. Prints one JSON
// object. Messages are in file order, decoded from the schema text in the file; times are strings
// of nanoseconds. The `data` of an Image or a PointCloud2 is replaced by the path of a file in
// OUTDIR that holds it. The decoder spells the two fields of a stamp `sec` and `nsec`.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

// Not all of these packages have an ES module that Node 18 can load.
const require = createRequire(import.meta.url);
const { crc32 } = require("@foxglove/crc");
const { parse } = require("@foxglove/rosmsg");
const { MessageReader } = require("@foxglove/rosmsg2-serialization");
const { McapIndexedReader, McapStreamReader } = require("@mcap/core");
const { decompress } = require("fzstd");

const PREFIX_SIZE = 9;
const DATA_END_SPAN = PREFIX_SIZE + 4;
const decompressHandlers = { zstd: (stored) => decompress(stored) };
const utf8 = new TextDecoder();

function readAsStream(bytes) {
  const reader = new McapStreamReader({ decompressHandlers, validateCrcs: true });
  const records = [];
  reader.append(bytes);
  for (let record; (record = reader.nextRecord()); ) records.push(record);
  assert(reader.done(), "the file is cut off");
  return (type) => records.filter((record) => record.type === type);
}

function openIndexed(bytes) {
  const readable = {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  };
  return McapIndexedReader.Initialize({ readable, decompressHandlers });
}

async function collect(iterator) {
  const items = [];
  for await (const item of iterator) items.push(item);
  return items;
}

// The indexed reader gives messages by time, and the stream in file order.
function sorted(messages) {
  const key = (m) => `${m.logTime} ${m.channelId} ${m.sequence} ${m.publishTime} ${crc32(m.data)}`;
  return messages.map(key).sort();
}

async function checkAgreement(indexed, streamed) {
  const messages = await collect(indexed.readMessages({ validateCrcs: true }));
  assert.deepEqual(sorted(messages), sorted(streamed("Message")));
  assert.deepEqual(await collect(indexed.readMetadata()), streamed("Metadata"));
  assert.deepEqual(await collect(indexed.readAttachments()), streamed("Attachment"));
}

// Neither reader checks these itself.
function checkOutline(bytes, indexed) {
  const dataSection = bytes.subarray(0, Number(indexed.footer.summaryStart) - DATA_END_SPAN);
  if (indexed.dataSectionCrc) assert.equal(indexed.dataSectionCrc, crc32(dataSection));

  const view = new DataView(bytes.buffer);
  for (const { groupOpcode, groupStart, groupLength } of indexed.summaryOffsetsByOpcode.values()) {
    let position = Number(groupStart);
    while (bytes[position] === groupOpcode)
      position += PREFIX_SIZE + Number(view.getBigUint64(position + 1, true));
    assert.equal(position, Number(groupStart + groupLength), `the group of opcode ${groupOpcode}`);
  }
}

function openChannels(indexed) {
  const channels = new Map();
  for (const channel of indexed.channelsById.values()) {
    const schema = indexed.schemasById.get(channel.schemaId);
    assert.equal(schema?.encoding, "ros2msg", `the schema of ${channel.topic}`);
    assert.equal(channel.messageEncoding, "cdr", `the encoding of ${channel.topic}`);
    const decoder = new MessageReader(parse(utf8.decode(schema.data), { ros2: true }));
    channels.set(channel.id, { ...channel, schema: schema.name, decoder });
  }
  return channels;
}

function decode(message, channel, dataPath) {
  const fields = channel.decoder.readMessage(message.data);
  if (["sensor_msgs/msg/Image", "sensor_msgs/msg/PointCloud2"].includes(channel.schema)) {
    writeFileSync(dataPath, fields.data);
    fields.data = dataPath;
  }
  const { sequence, logTime, publishTime } = message;
  return { topic: channel.topic, sequence, logTime, publishTime, fields };
}

function toJson(key, value) {
  if (typeof value === "bigint") return value.toString();
  if (value instanceof Map) return Object.fromEntries(value);
  return ArrayBuffer.isView(value) ? Array.from(value) : value;
}

const [file, folder] = process.argv.slice(2);
assert(folder, "usage: node read-mcap.mjs FILE OUTDIR");
mkdirSync(folder, { recursive: true });

const bytes = new Uint8Array(readFileSync(file));
const streamed = readAsStream(bytes);
const indexed = await openIndexed(bytes);
await checkAgreement(indexed, streamed);
checkOutline(bytes, indexed);

const channels = openChannels(indexed);
const report = {
  profile: indexed.header.profile,
  library: indexed.header.library,
  checksums: { data: indexed.dataSectionCrc ?? 0, summary: indexed.footer.summaryCrc },
  statistics: indexed.statistics,
  compressions: indexed.chunkIndexes.map((chunk) => chunk.compression),
  metadata: new Map(streamed("Metadata").map(({ name, metadata }) => [name, metadata])),
  attachments: streamed("Attachment").map(({ name, mediaType, data }) => ({
    name,
    mediaType,
    text: utf8.decode(data),
  })),
  channels: [...channels.values()].map(({ id, topic, schema, metadata }) => ({
    id,
    topic,
    schema,
    metadata,
  })),
  messages: streamed("Message").map((message, n) =>
    decode(message, channels.get(message.channelId), join(folder, `${n}.bin`)),
  ),
};
console.log(JSON.stringify(report, toJson));
