import { Consumer } from "./consumer.js";

/** Builds and packs the checkout once, for all the release checks. */
export default function pack({ provide }) {
  const holder = new Consumer();
  provide("tarball", holder.pack());
  return () => holder.remove();
}
