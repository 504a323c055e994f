-- Times are milliseconds since 1970. The dialect fills in the names in braces.
CREATE TABLE tally (name {key} PRIMARY KEY, total BIGINT NOT NULL);
INSERT INTO tally VALUES ('messages', 0);

CREATE TABLE message (
  id {id} PRIMARY KEY,
  queue {key} NOT NULL,
  place BIGINT NOT NULL,
  shard INTEGER NOT NULL,
  due BIGINT NOT NULL,
  not_before BIGINT NOT NULL,
  sender {key} NOT NULL,
  recipient {key} NOT NULL,
  body {bytes} NOT NULL);
CREATE INDEX message_by_queue ON message (queue, place, not_before);
CREATE INDEX message_by_due ON message (due{and_id});
CREATE INDEX message_by_sender ON message (sender{and_id});
CREATE INDEX message_by_recipient ON message (recipient{and_id});

CREATE TABLE record (
  id {id} PRIMARY KEY,
  sender {key} NOT NULL,
  recipient {key} NOT NULL,
  body {bytes} NOT NULL);
CREATE INDEX record_by_sender ON record (sender{and_id});
CREATE INDEX record_by_recipient ON record (recipient{and_id});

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
