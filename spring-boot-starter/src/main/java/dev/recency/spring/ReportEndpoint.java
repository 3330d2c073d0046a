package dev.recency.spring;

import dev.recency.jcache.provider.Host;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Serves the report on sizing at {@code /actuator/recency}. */
@Endpoint(id = "recency")
public final class ReportEndpoint {
  private final Host host;

  ReportEndpoint(Host host) {
    this.host = host;
  }

  /** Returns the page, which shows no keys or values. */
  @ReadOperation(produces = "text/html;charset=UTF-8")
  public String report() {
    return host.report();
  }
}
