package dev.recency.benchmarks.corpus;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values by name, and plain Java serialization to compare with. */
public final class Corpus {
  private Corpus() {}

  /** Returns new instances of all the values. */
  public static Map<String, Object> values() throws IOException {
    Map<String, Object> values = new LinkedHashMap<>();
    Entities.addTo(values);
    JdkValues.addTo(values);
    LibraryValues.addTo(values);
    SpringValues.addTo(values);
    return values;
  }

  public static byte[] serialize(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  public static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }
}
