package dev.cordwood.query.shard;

/** What happens to a tail over shards besides its rows. The query's own thread tells it. */
public interface TailEvents {
  /** The history has been given, and each row that is stored from now on will be. */
  void live();

  void notice(TailNotice notice);
}
