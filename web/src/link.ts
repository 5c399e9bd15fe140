// The fragment of a shared link. It is a stored format: every later release must open what an earlier one made.
// Version 1 is "v1." and then the work as JSON, in UTF-8, compressed by zlib, in base64url without padding.
import { parseWork, type Work } from "./work";

const maxFragmentLength = 64 << 10;
const maxUnpackedBytes = 1 << 20;

/** Its message is for the visitor. */
export class LinkError extends Error {}

export async function encodeLink(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  const packed = new Uint8Array(await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer());
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = "v1." + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (json.size > maxUnpackedBytes || fragment.length > maxFragmentLength) {
    throw new LinkError(
      "This is too large for a link, which holds 1 MiB of program and input, and 64 KiB once that is compressed.",
    );
  }
  return fragment;
}

export async function decodeLink(fragment: string): Promise<Work> {
  const damaged = new LinkError("This link is damaged. It may have been cut short when it was copied.");
  const [, version, data = ""] = /^v([1-9]\d*)\.(.*)$/.exec(fragment) ?? [];
  if (version === undefined) {
    throw damaged;
  }
  if (version !== "1") {
    throw new LinkError("This link was made by a newer playground than this one.");
  }
  if (fragment.length > maxFragmentLength) {
    throw oversized();
  }
  let work: Work | undefined;
  try {
    const packed = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (character) => character.charCodeAt(0));
    work = parseWork(JSON.parse(await unpack(packed)));
  } catch (error) {
    throw error instanceof LinkError ? error : damaged;
  }
  if (!work) {
    throw damaged;
  }
  return work;
}

function oversized(): LinkError {
  return new LinkError("This link holds more than the playground opens.");
}

/** Gives up at the limit, since a short link can unpack to a thousand times its size. */
async function unpack(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > maxUnpackedBytes) {
      await reader.cancel();
      throw oversized();
    }
    parts.push(part.value);
  }
  return new Blob(parts).text();
}
