package example.consumer;

import java.io.Serializable;

/** A mutable value in a package that the module keeps closed. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  private int count;

  void increment() {
    count++;
  }

  @Override
  public String toString() {
    return "count " + count;
  }
}
