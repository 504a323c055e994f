-- Times are milliseconds since 1970. The dialect fills in the names in braces.
CREATE TABLE tally (name {key} PRIMARY KEY, total BIGINT NOT NULL);
INSERT INTO tally VALUES ('messages', 0);

-- A message is parked unless it is the first of its queue and in its first attempt. The indexes begin with that, so that
-- the many which are gone in a moment stay on a few pages of their own, however large the backlog is.
CREATE TABLE message (
  id {id} PRIMARY KEY,
  queue {key} NOT NULL,
  place BIGINT NOT NULL,
  shard INTEGER NOT NULL,
  due BIGINT NOT NULL,
  not_before BIGINT NOT NULL,
  parked INTEGER NOT NULL,
  sender {key} NOT NULL,
  recipient {key} NOT NULL,
  body {bytes} NOT NULL);
CREATE INDEX message_by_queue ON message (parked, queue, place, not_before);
CREATE INDEX message_by_due ON message (due{and_id});
CREATE INDEX message_by_sender ON message (parked, sender{and_id});
CREATE INDEX message_by_recipient ON message (parked, recipient{and_id});

-- An era is a range of the ids of records. It keeps the changing part of their indexes small.
CREATE TABLE era (number BIGINT NOT NULL UNIQUE, first_id {id} PRIMARY KEY);

CREATE TABLE record (
  id {id} PRIMARY KEY,
  era BIGINT NOT NULL,
  sender {key} NOT NULL,
  recipient {key} NOT NULL,
  body {bytes} NOT NULL);
CREATE INDEX record_by_sender ON record (era, sender{and_id});
CREATE INDEX record_by_recipient ON record (era, recipient{and_id});

CREATE TABLE document (
  kind {key} NOT NULL,
  name {key} NOT NULL,
  due BIGINT,
  expires BIGINT,
  body TEXT NOT NULL,
  PRIMARY KEY (kind, name)){clustered};
CREATE INDEX document_by_due ON document (kind, due) WHERE due IS NOT NULL;
CREATE INDEX document_by_expiry ON document (expires) WHERE expires IS NOT NULL;

-- Which run of which node may work each shard of the queues, and when each run last showed that it is alive.
CREATE TABLE shard (shard INTEGER PRIMARY KEY, run BIGINT NOT NULL);
CREATE TABLE node (node INTEGER PRIMARY KEY, run BIGINT NOT NULL, seen BIGINT NOT NULL);
