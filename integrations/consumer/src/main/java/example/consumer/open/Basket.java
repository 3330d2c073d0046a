package example.consumer.open;

import java.io.Serializable;
import java.util.ArrayList;

/** A mutable value in a package that the module opens. */
public final class Basket implements Serializable {
  private static final long serialVersionUID = 1;

  private final ArrayList<String> items = new ArrayList<>();

  /** Changes this basket in place. */
  public void add(String item) {
    items.add(item);
  }

  @Override
  public String toString() {
    return items.toString();
  }
}
