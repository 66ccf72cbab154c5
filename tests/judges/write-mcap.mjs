// Usage: node write-mcap.mjs FILE < PLAN.json
//
// Writes a ROS 2 MCAP file with Foxglove's writer and serializer. The plan has `messages`, each with
// `topic`, `type` (Image or CameraInfo), `time` in nanoseconds and `fields`, where an Image's `data`
// is in hexadecimal. It may have `options` for the writer, `metadata` by name, and `attachments`,
// each with `name`, `mediaType` and `text`.

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { parse } = require("@foxglove/rosmsg");
const { MessageWriter } = require("@foxglove/rosmsg2-serialization");
const { McapWriter } = require("@mcap/core");

const used = (name, ...fields) => ["=".repeat(80), `MSG: ${name}`, ...fields];
const HEADER = [
  ...used("std_msgs/Header", "builtin_interfaces/Time stamp", "string frame_id"),
  ...used("builtin_interfaces/Time", "int32 sec", "uint32 nanosec"),
];
const SIZE = ["uint32 height", "uint32 width"];
const DEFINITIONS = {
  Image: ["string encoding", "uint8 is_bigendian", "uint32 step", "uint8[] data"],
  CameraInfo: [
    "string distortion_model",
    "float64[] d",
    "float64[9] k",
    "float64[9] r",
    "float64[12] p",
    "uint32 binning_x",
    "uint32 binning_y",
    "sensor_msgs/RegionOfInterest roi",
    ...used("sensor_msgs/RegionOfInterest", "uint32 x_offset", "uint32 y_offset", ...SIZE),
    "bool do_rectify",
  ],
};

const plan = JSON.parse(readFileSync(0, "utf8"));
const pieces = [];
let position = 0n;
const writer = new McapWriter({
  writable: {
    position: () => position,
    write: async (bytes) => {
      pieces.push(Buffer.from(bytes));
      position += BigInt(bytes.length);
    },
  },
  ...plan.options,
});

async function openChannel(topic, type) {
  const text = ["std_msgs/Header header", ...SIZE, ...DEFINITIONS[type], ...HEADER].join("\n");
  const name = `sensor_msgs/msg/${type}`;
  const schemaId = await writer.registerSchema({ name, encoding: "ros2msg", data: Buffer.from(text) });
  const metadata = new Map([["offered_qos_profiles", ""]]);
  const id = await writer.registerChannel({ schemaId, topic, messageEncoding: "cdr", metadata });
  return { id, encoder: new MessageWriter(parse(text, { ros2: true })) };
}

await writer.start({ profile: "ros2", library: "judge" });
const channels = new Map();
for (const { topic, type, time, fields } of plan.messages) {
  if (!channels.has(topic)) channels.set(topic, await openChannel(topic, type));
  if (type === "Image") fields.data = new Uint8Array(Buffer.from(fields.data, "hex"));
  const { id, encoder } = channels.get(topic);
  const times = { logTime: BigInt(time), publishTime: BigInt(time) };
  await writer.addMessage({ channelId: id, sequence: 0, ...times, data: encoder.writeMessage(fields) });
}
for (const [name, pairs] of Object.entries(plan.metadata ?? {}))
  await writer.addMetadata({ name, metadata: new Map(Object.entries(pairs)) });
for (const { name, mediaType, text } of plan.attachments ?? [])
  await writer.addAttachment({ name, mediaType, logTime: 1n, createTime: 2n, data: Buffer.from(text) });
await writer.end();
writeFileSync(process.argv[2], Buffer.concat(pieces));
