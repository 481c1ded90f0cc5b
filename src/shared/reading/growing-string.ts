import { Length, readString } from "../../core/bytes/read-string.js";
import { Content } from "../../core/bytes/scan-string.js";
import type { Scanner } from "../../core/internal.js";

/** Reads a string that has not ended, again and again as it grows. Each byte is decoded once. */
export class GrowingString {
  /** The offset in the input of the opening quote of the string read last. */
  private quote = -1;
  private bytesRead = 0;
  private text = "";

  /** All that a scanner has checked of the string value in which it has stopped. */
  read({ window, at, unfinished }: Scanner): string {
    if (window.base + at !== this.quote) {
      this.quote = window.base + at;
      this.bytesRead = 1;
      this.text = "";
    }
    const { validBytes, found } = unfinished;
    // Past `Length.Safe` the text stops growing, since the host may not be able to hold it.
    if (validBytes > this.bytesRead && validBytes <= Length.Safe) {
      const content = found & ~(Content.Stopped | Content.Cut);
      this.text += readString(window, at + this.bytesRead, at + validBytes, content);
      this.bytesRead = validBytes;
    }
    return this.text;
  }
}
