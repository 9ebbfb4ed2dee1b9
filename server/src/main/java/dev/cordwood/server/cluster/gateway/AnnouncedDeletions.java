package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.delete.Deletions;
import java.io.IOException;
import java.util.List;

/**
 * Tasks that start through the topic, so that every copy runs them, now or when it fills itself.
 */
public record AnnouncedDeletions(Topic topic, Deletions running) implements Deletions {
  @Override
  public void start(DeleteTask task) throws IOException {
    topic.announce(task);
  }

  @Override
  public void stop(DeleteTask task) throws IOException {
    running.stop(task);
  }

  @Override
  public List<Active> active() throws IOException {
    return running.active();
  }
}
