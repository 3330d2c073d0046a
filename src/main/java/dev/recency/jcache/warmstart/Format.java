package dev.recency.jcache.warmstart;

import static java.nio.charset.StandardCharsets.US_ASCII;

/**
 * The layout of a warm-start file, whose numbers are big-endian.
 *
 * <pre>
 * file     "recency-warm" version:int section...
 * section  length:long body crc32c-of-body:int
 * body     (in the first section only: header) record... END
 * header   hash-of-the-cache's-name:16 saved-at-millis:long lifetime:long limit:long
 * record   ENTRY flags:byte time:long... key:object value:object  |  GONE key:object
 * object   count:short class... length:int the-bytes-of-a-Serialized
 * class    number:int, and where a section first has that number, descriptor:UTF fingerprint:16
 * </pre>
 *
 * <p>An entry has those of its deadline, limit and refresh time that its flags name, in nanoseconds
 * from the moment of saving. The sections after the first name the keys that changed since.
 */
final class Format {
  static final byte[] MAGIC = "recency-warm".getBytes(US_ASCII);
  static final int VERSION = 1;

  static final int END = 0;
  static final int ENTRY = 1;
  static final int GONE = 2;

  /** The three lower flags say which times follow. */
  static final int SLIDES = 1 << 3;

  static final int BUFFER = 1 << 16;

  /**
   * What the first section starts with.
   *
   * @param rules those under which the entries were written
   */
  record Header(String cacheName, long savedAt, Rules rules) {}

  private Format() {}
}
