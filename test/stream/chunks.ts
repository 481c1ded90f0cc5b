/** Cuts bytes by these sizes in turn. Each chunk is spoilt once the next is asked for. */
export function* inReusedChunks(bytes, sizes) {
  const cycle = sizes.some((size) => size > 0) ? sizes : [1];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = new Uint8Array(bytes.subarray(at, at + cycle[turn % cycle.length]));
    at += chunk.length;
    yield chunk;
    chunk.fill(0x3f);
  }
}

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}
