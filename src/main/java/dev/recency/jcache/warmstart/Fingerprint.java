package dev.recency.jcache.warmstart;

import dev.recency.jcache.copying.Insides;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/**
 * Sums up what a class's instances consist of. A {@code serialVersionUID} that stays the same does
 * not: serialization would give a new field a default, which is a wrong value.
 */
final class Fingerprint {
  private Fingerprint() {}

  static byte[] of(Class<?> type) {
    var text = new StringBuilder();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      ObjectStreamClass serial = ObjectStreamClass.lookup(level);
      if (serial != null) {
        text.append(level.getName()).append(' ').append(serial.getSerialVersionUID());
        for (ObjectStreamField field : serial.getFields()) {
          text.append(' ')
              .append(field.getName())
              .append(field.getTypeCode())
              .append(field.getTypeString());
        }
        // Hooks may write any field, and a list's elements may have changed their type.
        if (!Insides.isFromJdk(level)) {
          Arrays.stream(level.getDeclaredFields())
              .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
              .map(field -> " " + field.getName() + ":" + field.getGenericType().getTypeName())
              .sorted()
              .forEach(text::append);
        }
      }
    }
    return hash(text);
  }

  /** Returns 16 bytes that differ for any two texts that will ever meet. */
  static byte[] hash(CharSequence text) {
    ByteBuffer characters = ByteBuffer.allocate(Character.BYTES * text.length());
    characters.asCharBuffer().append(text);
    try {
      return Arrays.copyOf(MessageDigest.getInstance("SHA-256").digest(characters.array()), 16);
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every JVM has SHA-256", impossible);
    }
  }
}
