package dev.recency.jcache.sharing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives equal keys the same engine key in every JVM. One thread uses it, for one key. The results
 * are part of the format, and never change.
 *
 * <p>Serialized bytes would not do. They tell whether two equal parts of a key are one object, and
 * they show a collection's class, capacity and order. So each object is digested by itself, with
 * digests in place of the objects that it refers to, and the JDK's collections by their elements.
 */
final class Addresses {
  private static final Pattern PLAIN = Pattern.compile("[ -~]{0,200}");

  /** What serialization shows of a collection that has a {@code writeReplace} method. */
  private static final Set<String> STAND_INS =
      Set.of("java.util.CollSer", "java.util.EnumSet$SerializationProxy");

  private final UnaryOperator<Object> serialCopier;

  /** The objects being digested, with their depths. */
  private final IdentityHashMap<Object, Integer> path = new IdentityHashMap<>();

  Addresses(UnaryOperator<Object> serialCopier) {
    this.serialCopier = serialCopier;
  }

  /** Returns an address, which always has a colon. The commonest keys stay legible. */
  String of(Object key) throws IOException {
    if (key instanceof String text && PLAIN.matcher(text).matches()) {
      return "s:" + text;
    } else if (key instanceof Long) {
      return "l:" + key;
    } else if (key instanceof Integer) {
      return "i:" + key;
    }
    return "h:" + digest(key);
  }

  private String digest(@Nullable Object object) throws IOException {
    if (object == null) {
      return "null";
    } else if (object instanceof String text) {
      // By its chars, since an encoder makes all unpaired surrogates alike.
      ByteBuffer chars = ByteBuffer.allocate(2 * text.length());
      chars.asCharBuffer().put(text);
      return hash('s', chars.array());
    } else if (path.containsKey(object)) {
      return "up " + (path.size() - path.get(object));
    }
    path.put(object, path.size());
    String digest = digestParts(object);
    path.remove(object);
    return digest;
  }

  private String digestParts(Object object) throws IOException {
    boolean isJdk = object.getClass().getClassLoader() == null;
    if (STAND_INS.contains(object.getClass().getName())) {
      return digest(serialCopier.apply(object));
    } else if (object instanceof Object[] array) {
      return combine('a', Arrays.asList(array), false);
    } else if (isJdk && object instanceof List<?> list) {
      return combine('l', list, false);
    } else if (isJdk && object instanceof Set<?> set) {
      return combine('e', set, true);
    } else if (isJdk && object instanceof Map<?, ?> map) {
      List<List<?>> entries = new ArrayList<>();
      map.forEach((key, value) -> entries.add(Arrays.asList(key, value)));
      return combine('m', entries, true);
    }
    var bytes = new ByteArrayOutputStream();
    try (var out = new Shallow(bytes)) {
      out.writeObject(object);
    }
    return hash('o', bytes.toByteArray());
  }

  private String combine(char tag, Iterable<?> parts, boolean inAnyOrder) throws IOException {
    List<String> digests = new ArrayList<>();
    for (Object part : parts) {
      digests.add(digest(part));
    }
    if (inAnyOrder) {
      Collections.sort(digests);
    }
    return hash(tag, String.join(",", digests).getBytes(US_ASCII));
  }

  private static String hash(char tag, byte[] bytes) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update((byte) tag);
      return Base64.getUrlEncoder().withoutPadding().encodeToString(sha.digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }

  /** Writes one object's own fields, and a digest for each object among them. */
  private final class Shallow extends ObjectOutputStream {
    /** One instance of each, so that the stream refers back to it just when the parts are equal. */
    private final Map<String, String> digests = new HashMap<>();

    private boolean isAtRoot = true;

    Shallow(ByteArrayOutputStream bytes) throws IOException {
      super(bytes);
      enableReplaceObject(true);
    }

    /** Leaves out the serial version, whose default differs between compilers. */
    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      writeUTF(descriptor.getName());
    }

    @Override
    protected Object replaceObject(Object object) throws IOException {
      if (isAtRoot) {
        isAtRoot = false;
        return object;
      }
      return digests.computeIfAbsent(digest(object), first -> first);
    }
  }
}
