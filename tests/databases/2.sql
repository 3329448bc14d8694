-- A synthetic database in the second format. Never edit it: every later version must open it whole.
BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'sekelas','001_programme','2026-12-21 17:38:50.928154+00:00');
INSERT INTO "_sqlite_migrations" VALUES(2,'sekelas','002_review','2026-12-21 17:38:50.933321+00:00');
INSERT INTO "_sqlite_migrations" VALUES(3,'sekelas','003_chat','2026-12-21 17:38:50.934616+00:00');
INSERT INTO "_sqlite_migrations" VALUES(4,'sekelas','004_uploads','2026-12-21 17:38:50.935579+00:00');
INSERT INTO "_sqlite_migrations" VALUES(5,'sekelas','005_mail','2026-12-21 17:38:50.942452+00:00');
INSERT INTO "_sqlite_migrations" VALUES(6,'sekelas','006_campus','2026-12-21 17:38:50.943768+00:00');
INSERT INTO "_sqlite_migrations" VALUES(7,'sekelas','007_access','2026-12-21 17:38:50.951455+00:00');
INSERT INTO "_sqlite_migrations" VALUES(8,'sekelas','008_mail_pause','2026-12-21 17:38:50.957519+00:00');
INSERT INTO "_sqlite_migrations" VALUES(9,'sekelas','009_parts','2026-12-21 17:38:50.973487+00:00');
INSERT INTO "_sqlite_migrations" VALUES(10,'sekelas','010_draw','2026-12-21 17:38:50.981008+00:00');
INSERT INTO "_sqlite_migrations" VALUES(11,'sekelas','011_changes','2026-12-21 17:38:50.982730+00:00');
INSERT INTO "_sqlite_migrations" VALUES(12,'sekelas','012_telling','2026-12-21 17:38:50.999854+00:00');
INSERT INTO "_sqlite_migrations" VALUES(13,'sekelas','013_people','2026-12-21 17:38:51.025398+00:00');
INSERT INTO "_sqlite_migrations" VALUES(14,'sekelas','014_attention','2026-12-21 17:38:51.027071+00:00');
INSERT INTO "_sqlite_migrations" VALUES(15,'sekelas','015_remits','2026-12-21 17:38:51.033836+00:00');
INSERT INTO "_sqlite_migrations" VALUES(16,'sekelas','016_universities','2026-12-21 17:38:51.037748+00:00');
INSERT INTO "_sqlite_migrations" VALUES(17,'sekelas','017_sign_on','2026-12-21 17:38:51.050644+00:00');
INSERT INTO "_sqlite_migrations" VALUES(18,'sekelas','018_admission','2026-12-21 17:38:51.105025+00:00');
CREATE TABLE accounts (
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    issuer TEXT NOT NULL,
    account TEXT NOT NULL,
    PRIMARY KEY (role, subject)
) WITHOUT ROWID;
INSERT INTO "accounts" VALUES('student','s1','https://id.north.example','6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b');
CREATE TABLE admissions (
    student TEXT NOT NULL,
    course TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    state TEXT NOT NULL,
    reason TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (student, course, since)
) WITHOUT ROWID;
INSERT INTO "admissions" VALUES('s1','DB',6,NULL,'approved','');
INSERT INTO "admissions" VALUES('s1','PH',6,NULL,'approved','');
INSERT INTO "admissions" VALUES('s2','DB',6,NULL,'approved','');
INSERT INTO "admissions" VALUES('s2','PH',6,NULL,'approved','');
INSERT INTO "admissions" VALUES('s3','',7,NULL,'unproven','');
INSERT INTO "admissions" VALUES('s3','DB',7,NULL,'waiting','');
CREATE TABLE arrivals (
    browser TEXT PRIMARY KEY,
    expires REAL NOT NULL,
    university TEXT NOT NULL,
    issuer TEXT NOT NULL,
    account TEXT NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    number TEXT NOT NULL
) WITHOUT ROWID;
CREATE TABLE attempts (name TEXT PRIMARY KEY, until REAL NOT NULL, count INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO "attempts" VALUES('00d8d3f11739d2f3537099982b4674c2',1797873670.0,1);
INSERT INTO "attempts" VALUES('9082550d0ba56e0f215d6b48652130e3',1797873670.0,1);
CREATE TABLE catalogue (stamp BLOB NOT NULL);
INSERT INTO "catalogue" VALUES(X'E4055849AE14E7D53287A15A80C91300');
CREATE TABLE classes (
    id TEXT NOT NULL,
    course TEXT NOT NULL,
    timeslot TEXT NOT NULL,
    capacity INTEGER NOT NULL,
    university TEXT NOT NULL,
    lecturer TEXT NOT NULL,
    enrolled INTEGER NOT NULL,
    position TEXT NOT NULL,
    search TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER, option TEXT NOT NULL DEFAULT '', part TEXT NOT NULL DEFAULT '', parent TEXT NOT NULL DEFAULT '', small INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (id, since)
) WITHOUT ROWID;
INSERT INTO "classes" VALUES('DB-mon-l1','DB','mon',2,'North','l1',2,'0 0480 0580','db-mon-l1 db databases name of l1 north',1,3,'','','',0);
INSERT INTO "classes" VALUES('DB-mon-l1','DB','mon',2,'North','TBA-DB-mon-l1',2,'0 0480 0580','db-mon-l1 db databases north',3,NULL,'','','',0);
INSERT INTO "classes" VALUES('PH-A','PH','tue',40,'','l2',2,'1 0480 0580','ph-a ph física name of l2 lecture',1,4,'','Lecture','',0);
INSERT INTO "classes" VALUES('PH-L','PH','wed',40,'','l2',2,'2 0480 0580','ph-l ph física name of l2 lab',1,4,'','Lab','PH-A',0);
CREATE TABLE contacts (
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    language TEXT NOT NULL DEFAULT '',
    zone TEXT NOT NULL DEFAULT '',
    unproven TEXT NOT NULL DEFAULT '',
    told TEXT NOT NULL DEFAULT '',
    told_at REAL NOT NULL DEFAULT 0, told_release INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (role, subject)
) WITHOUT ROWID;
INSERT INTO "contacts" VALUES('coordinator','north@north.example','','','','',0.0,0);
INSERT INTO "contacts" VALUES('student','s3','en','','s3@south.example','',0.0,0);
CREATE TABLE conversations (
    browser TEXT PRIMARY KEY,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    expires REAL NOT NULL,
    data TEXT NOT NULL
);
CREATE TABLE declines (role TEXT NOT NULL, subject TEXT NOT NULL, reason TEXT NOT NULL, PRIMARY KEY (role, subject)) WITHOUT ROWID;
CREATE TABLE drafts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    release INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    purpose TEXT NOT NULL,
    phase TEXT NOT NULL,
    source INTEGER NOT NULL,
    status TEXT NOT NULL,
    outcome TEXT,
    changes BLOB,
    result BLOB
, policy TEXT NOT NULL DEFAULT '');
CREATE TABLE events (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    detail TEXT,
    urgency INTEGER NOT NULL
);
INSERT INTO "events" VALUES(1,1797870000.0,'coordinator:boss@example.edu','configure','','','{"name": "Synthetic term", "zone": "Asia/Jakarta"}',0);
INSERT INTO "events" VALUES(2,1797870010.0,'coordinator:boss@example.edu','configure','','','{"seed": 7}',1);
INSERT INTO "events" VALUES(3,1797870020.0,'coordinator:boss@example.edu','import','','','{"timeslots": 3, "courses": 2, "lecturers": 2, "students": 2, "classes": 2, "quotas": 1}',1);
INSERT INTO "events" VALUES(4,1797870030.0,'coordinator:boss@example.edu','issue_link','students','s1',NULL,0);
INSERT INTO "events" VALUES(5,1797870040.0,'coordinator:boss@example.edu','invite','coordinator','north@north.example',NULL,0);
INSERT INTO "events" VALUES(6,1797870060.0,'coordinator:boss@example.edu','configure','','','{"home_approval": true}',1);
INSERT INTO "events" VALUES(7,1797870070.0,'student:s3','submit','students','s3',NULL,1);
INSERT INTO "events" VALUES(8,1.79787473373189377783e+09,'scheduler','publish','releases','1',NULL,0);
INSERT INTO "events" VALUES(9,1797870090.0,'coordinator:boss@example.edu','move','','','{"phase": "confirmed"}',2);
INSERT INTO "events" VALUES(10,1.79787473384446477887e+09,'scheduler','publish','releases','2',NULL,0);
INSERT INTO "events" VALUES(11,1797870110.0,'coordinator:boss@example.edu','set_link','classes','DB-mon-l1',NULL,0);
INSERT INTO "events" VALUES(12,1797870120.0,'lecturer:l1','withdraw','lecturers','l1',NULL,1);
INSERT INTO "events" VALUES(13,1797870130.0,'scheduler','vacate','classes','DB-mon-l1',NULL,1);
INSERT INTO "events" VALUES(14,1.79787473404535293576e+09,'scheduler','publish','releases','3',NULL,0);
INSERT INTO "events" VALUES(15,1797870140.0,'command','save','courses','PH',NULL,1);
INSERT INTO "events" VALUES(16,1797870140.0,'command','alert','','','{"seats": 2}',0);
INSERT INTO "events" VALUES(17,1.79787473419680356983e+09,'scheduler','publish','releases','4',NULL,0);
INSERT INTO "events" VALUES(18,1797870160.0,'coordinator:boss@example.edu','undo','events','15',NULL,1);
INSERT INTO "events" VALUES(19,1797870170.0,'coordinator:boss@example.edu','mail_message','','','{"people": 1}',0);
CREATE TABLE figures (name TEXT PRIMARY KEY, rows TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO "figures" VALUES('courses','[["PH", 2, 0, 0], ["DB", 2, 2, 2]]');
INSERT INTO "figures" VALUES('free','[]');
INSERT INTO "figures" VALUES('misses','[["PH", {"no_class": 2}]]');
INSERT INTO "figures" VALUES('quotas','[["PH", "South", 1, 0, 1], ["PH", null, 0, 0, 0]]');
INSERT INTO "figures" VALUES('universities','[["North", 1, 2, 1, 0], ["South", 1, 2, 1, 0], ["", 0, 0, 0, 2]]');
INSERT INTO "figures" VALUES('week','[[0, 0, 1, 2, 2], [1, 0, 1, 0, 0], [2, 0, 1, 0, 0]]');
CREATE TABLE mail_pause (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    cause TEXT NOT NULL,
    answer TEXT NOT NULL,
    since REAL NOT NULL,
    until REAL NOT NULL,
    tries INTEGER NOT NULL
);
CREATE TABLE meeting_links (class TEXT PRIMARY KEY, url TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO "meeting_links" VALUES('DB-mon-l1','https://meet.example.edu/db');
CREATE TABLE messages (
    id INTEGER PRIMARY KEY,
    form TEXT UNIQUE,
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    address TEXT NOT NULL
);
INSERT INTO "messages" VALUES(1,'form','Welcome','Synthetic text','');
CREATE TABLE newcomers (
    id INTEGER PRIMARY KEY,
    at REAL NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    mailbox INTEGER NOT NULL,
    browser INTEGER
);
INSERT INTO "newcomers" VALUES(1,1797870070.0,'student','s3',96233719997957,NULL);
CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    due REAL,
    tries INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    doubt INTEGER NOT NULL DEFAULT 0,
    message INTEGER NOT NULL DEFAULT 0,
    UNIQUE (role, subject, kind, message)
);
INSERT INTO "outbox" VALUES(1,'sign_in','student','s3',1797870070.0,0,'',0,0);
INSERT INTO "outbox" VALUES(2,'release','','1',1.79787473373189377783e+09,0,'',0,0);
INSERT INTO "outbox" VALUES(3,'release','','2',1.79787473384446477887e+09,0,'',0,0);
INSERT INTO "outbox" VALUES(4,'release','','3',1.79787473404535293576e+09,0,'',0,0);
INSERT INTO "outbox" VALUES(5,'release','','4',1.79787473419680356983e+09,0,'',0,0);
INSERT INTO "outbox" VALUES(6,'message','student','s1',1797870170.0,0,'',0,1);
CREATE TABLE "outcomes" (
    student TEXT NOT NULL,
    course TEXT NOT NULL,
    part TEXT NOT NULL,
    class TEXT,
    reason TEXT,
    since INTEGER NOT NULL,
    until INTEGER,
    PRIMARY KEY (student, course, part, since),
    CHECK ((class IS NULL) <> (reason IS NULL))
) WITHOUT ROWID;
INSERT INTO "outcomes" VALUES('s1','DB','','DB-mon-l1',NULL,1,NULL);
INSERT INTO "outcomes" VALUES('s1','PH','',NULL,'no_class',4,NULL);
INSERT INTO "outcomes" VALUES('s1','PH','Lab','PH-L',NULL,1,4);
INSERT INTO "outcomes" VALUES('s1','PH','Lecture','PH-A',NULL,1,4);
INSERT INTO "outcomes" VALUES('s2','DB','','DB-mon-l1',NULL,1,NULL);
INSERT INTO "outcomes" VALUES('s2','PH','',NULL,'no_class',4,NULL);
INSERT INTO "outcomes" VALUES('s2','PH','Lab','PH-L',NULL,1,4);
INSERT INTO "outcomes" VALUES('s2','PH','Lecture','PH-A',NULL,1,4);
CREATE TABLE people (
    role TEXT NOT NULL,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    since INTEGER NOT NULL,
    name TEXT NOT NULL COLLATE NOCASE,
    university TEXT NOT NULL COLLATE NOCASE,
    answer TEXT NOT NULL,
    search TEXT NOT NULL,
    PRIMARY KEY (role, key)
) WITHOUT ROWID;
INSERT INTO "people" VALUES('lecturer','l1','lecturers',12,'Name of l1','North','withdrawn','l1 name of l1 l1@north.example north');
INSERT INTO "people" VALUES('lecturer','l2','lecturers',3,'Name of l2','South','none','l2 name of l2 l2@south.example south');
INSERT INTO "people" VALUES('student','s1','students',3,'Name of s1','North','given','s1 name of s1 s1@north.example north');
INSERT INTO "people" VALUES('student','s2','students',3,'Name of s2','South','given','s2 name of s2 s2@south.example south');
INSERT INTO "people" VALUES('student','s3','students',7,'Name of s3','South','given','s3 name of s3 s3@south.example south');
CREATE TABLE proposals (
    draft INTEGER PRIMARY KEY REFERENCES drafts,
    action TEXT NOT NULL,
    seats INTEGER NOT NULL,
    gain INTEGER NOT NULL,
    answer TEXT NOT NULL,
    class TEXT NOT NULL,
    course TEXT NOT NULL,
    timeslot TEXT NOT NULL,
    capacity INTEGER NOT NULL,
    university TEXT NOT NULL,
    lecturer TEXT NOT NULL
, option TEXT NOT NULL DEFAULT '', part TEXT NOT NULL DEFAULT '', parent TEXT NOT NULL DEFAULT '');
CREATE TABLE providers (
    university TEXT PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    origin TEXT NOT NULL,
    kind TEXT NOT NULL,
    issuer TEXT NOT NULL,
    client TEXT NOT NULL,
    credential TEXT NOT NULL,
    tenant TEXT NOT NULL,
    scopes TEXT NOT NULL,
    number_claim TEXT NOT NULL,
    address_claim TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO "providers" VALUES('North','NORTH','http://127.0.0.1:8080','openid','https://id.north.example','client','synthetic','','','','');
CREATE TABLE reach (course TEXT PRIMARY KEY, students TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE records (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    since INTEGER NOT NULL REFERENCES events,
    until INTEGER REFERENCES events,
    search TEXT NOT NULL,
    data TEXT NOT NULL,
    PRIMARY KEY (kind, key, since)
) WITHOUT ROWID;
INSERT INTO "records" VALUES('classes','DB-mon-l1',13,NULL,'db-mon-l1 north db tba-db-mon-l1','{"id":"DB-mon-l1","course":"DB","timeslot":"mon","capacity":null,"university":"North","lecturer":"TBA-DB-mon-l1","option":"","part":"","parent":""}');
INSERT INTO "records" VALUES('classes','PH-A',3,NULL,'ph-a ph l2 lecture','{"id":"PH-A","course":"PH","timeslot":"tue","capacity":null,"university":"","lecturer":"l2","option":"","part":"Lecture","parent":""}');
INSERT INTO "records" VALUES('classes','PH-L',3,NULL,'ph-l ph l2 lab ph-a','{"id":"PH-L","course":"PH","timeslot":"wed","capacity":null,"university":"","lecturer":"l2","option":"","part":"Lab","parent":"PH-A"}');
INSERT INTO "records" VALUES('courses','DB',3,NULL,'db databases north','{"id":"DB","name":"Databases","credits":2,"class_size":2,"max_lecturers":null,"description":"","university":"North","min_size":null,"open_to":[],"requires":[],"active":true}');
INSERT INTO "records" VALUES('courses','PH',3,15,'ph física','{"id":"PH","name":"Física","credits":2,"class_size":40,"max_lecturers":null,"description":"","university":"","min_size":1,"open_to":[],"requires":[],"active":true}');
INSERT INTO "records" VALUES('courses','PH',15,18,'ph física','{"id":"PH","name":"Física","credits":2,"class_size":40,"max_lecturers":null,"description":"","university":"","min_size":1,"open_to":[],"requires":[],"active":false}');
INSERT INTO "records" VALUES('courses','PH',18,NULL,'ph física','{"id":"PH","name":"Física","credits":2,"class_size":40,"max_lecturers":null,"description":"","university":"","min_size":1,"open_to":[],"requires":[],"active":true}');
INSERT INTO "records" VALUES('lecturers','TBA-DB-mon-l1',13,NULL,'tba-db-mon-l1','{"id":"TBA-DB-mon-l1","name":"","email":"","university":"","courses":[],"timeslots":[],"active":true,"min_classes":null,"max_classes":1,"min_credits":null,"max_credits":null,"max_courses":null,"max_classes_per_course":null,"hours":""}');
INSERT INTO "records" VALUES('lecturers','l1',3,12,'l1 name of l1 l1@north.example north','{"id":"l1","name":"Name of l1","email":"l1@north.example","university":"North","courses":["DB"],"timeslots":["mon"],"active":true,"min_classes":null,"max_classes":null,"min_credits":null,"max_credits":null,"max_courses":null,"max_classes_per_course":null,"hours":""}');
INSERT INTO "records" VALUES('lecturers','l1',12,NULL,'l1 name of l1 l1@north.example north','{"id":"l1","name":"Name of l1","email":"l1@north.example","university":"North","courses":[],"timeslots":["mon"],"active":true,"min_classes":null,"max_classes":null,"min_credits":null,"max_credits":null,"max_courses":null,"max_classes_per_course":null,"hours":""}');
INSERT INTO "records" VALUES('lecturers','l2',3,NULL,'l2 name of l2 l2@south.example south','{"id":"l2","name":"Name of l2","email":"l2@south.example","university":"South","courses":[],"timeslots":[],"active":true,"min_classes":null,"max_classes":null,"min_credits":null,"max_credits":null,"max_courses":null,"max_classes_per_course":null,"hours":""}');
INSERT INTO "records" VALUES('quotas','PH;South',3,NULL,'ph','{"course":"PH","group":"South","reserved":1,"most":null,"order":0}');
INSERT INTO "records" VALUES('students','s1',3,NULL,'s1 name of s1 s1@north.example north','{"id":"s1","name":"Name of s1","email":"s1@north.example","university":"North","courses":["DB","PH"],"timeslots":"any","max_courses":null,"lecturers":[],"groups":[],"passed":[],"max_credits":null,"priority":1,"hours":""}');
INSERT INTO "records" VALUES('students','s2',3,NULL,'s2 name of s2 s2@south.example south','{"id":"s2","name":"Name of s2","email":"s2@south.example","university":"South","courses":["DB","PH"],"timeslots":["mon","tue","wed"],"max_courses":null,"lecturers":[],"groups":[],"passed":[],"max_credits":null,"priority":0,"hours":"Mon 08:00-12:00;Tue 08:00-12:00;Wed 08:00-12:00"}');
INSERT INTO "records" VALUES('students','s3',7,NULL,'s3 name of s3 s3@south.example south','{"id":"s3","name":"Name of s3","email":"s3@south.example","university":"South","courses":["DB"],"timeslots":"any","max_courses":null,"lecturers":[],"groups":[],"passed":[],"max_credits":null,"priority":0,"hours":""}');
INSERT INTO "records" VALUES('timeslots','mon',3,NULL,'mon','{"id":"mon","days":["Mon"],"start":"08:00","end":"09:40","weeks":[]}');
INSERT INTO "records" VALUES('timeslots','tue',3,NULL,'tue','{"id":"tue","days":["Tue"],"start":"08:00","end":"09:40","weeks":["1-3"]}');
INSERT INTO "records" VALUES('timeslots','wed',3,NULL,'wed','{"id":"wed","days":["Wed"],"start":"08:00","end":"09:40","weeks":[]}');
CREATE TABLE releases (
    number INTEGER PRIMARY KEY,
    at REAL NOT NULL,
    revision INTEGER NOT NULL,
    phase TEXT NOT NULL,
    prefer TEXT NOT NULL,
    exchange INTEGER NOT NULL,
    version TEXT NOT NULL,
    restores INTEGER NOT NULL,
    summary TEXT NOT NULL,
    reasons TEXT NOT NULL,
    advice TEXT NOT NULL,
    prices BLOB NOT NULL
, proof BLOB);
INSERT INTO "releases" VALUES(1,1.79787473373189377783e+09,7,'open','home,competence,course-rank+time-rank',1,'0.1.0',0,'{"requests": 4, "unserved": 0, "bound": 0, "optimal": true, "empty_handed": 0, "moved": 0, "course_rank": 6, "method": "csa", "seed": 7, "stamp": "7:p4f53cda18c2b:a12785abbe818a17f2e7ae628f808573-0", "policy": "most", "priority": 2, "unevenness": 8, "first_choices": 2, "certified_bound": 0, "cut_short": false, "seconds": 0.213}','{}','[]',X'785E8B8E0500011500B9',X'785E8B8E0500011500B9');
INSERT INTO "releases" VALUES(2,1.79787473384446477887e+09,9,'confirmed','home,competence,course-rank+time-rank',1,'0.1.0',0,'{"requests": 4, "unserved": 0, "bound": 0, "optimal": true, "empty_handed": 0, "moved": 0, "course_rank": 6, "method": "csa", "seed": 7, "stamp": "7:p4f53cda18c2b:a12785abbe818a17f2e7ae628f808573-0", "policy": "most", "priority": 2, "unevenness": 8, "first_choices": 2, "certified_bound": 0, "cut_short": false, "seconds": 0.012}','{}','[]',X'785E8B8E0500011500B9',X'785E8B8E0500011500B9');
INSERT INTO "releases" VALUES(3,1.79787473404535293576e+09,13,'confirmed','home,competence,course-rank+time-rank',1,'0.1.0',0,'{"requests": 4, "unserved": 0, "bound": 0, "optimal": true, "empty_handed": 0, "moved": 0, "course_rank": 6, "method": "csa", "seed": 7, "stamp": "p4f53cda18c2b:8b7438385a3cf80f8801a58daaf443b6-0", "policy": "most", "priority": 2, "unevenness": 8, "first_choices": 2, "certified_bound": 0, "cut_short": false, "seconds": 0.027}','{}','[]',X'785E8B8E0500011500B9',X'785E8B8E0500011500B9');
INSERT INTO "releases" VALUES(4,1.79787473419680356983e+09,16,'confirmed','home,competence,course-rank+time-rank',1,'0.1.0',0,'{"requests": 4, "unserved": 2, "bound": 2, "optimal": true, "empty_handed": 0, "moved": 0, "course_rank": 2, "method": "csa", "seed": 7, "stamp": "p4f53cda18c2b:d60ef23fb3ab76eaeefc9a67b205d0e8-2", "policy": "most", "priority": 1, "unevenness": 2, "first_choices": 2, "certified_bound": 2, "cut_short": false, "seconds": 0.03}','{"no_class": 2}','[]',X'785E8B8E0500011500B9',X'785E8B8E0500011500B9');
CREATE TABLE remits (role TEXT NOT NULL, subject TEXT NOT NULL, university TEXT NOT NULL, PRIMARY KEY (role, subject)) WITHOUT ROWID;
INSERT INTO "remits" VALUES('api','north','North');
INSERT INTO "remits" VALUES('coordinator','north@north.example','North');
CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    revision INTEGER NOT NULL,
    phase TEXT NOT NULL,
    prefer TEXT NOT NULL,
    exchange INTEGER NOT NULL,
    draft INTEGER REFERENCES drafts,
    started REAL NOT NULL,
    finished REAL,
    status TEXT NOT NULL,
    detail TEXT NOT NULL DEFAULT '',
    stage TEXT NOT NULL DEFAULT '',
    done REAL NOT NULL DEFAULT 0,
    best INTEGER
, policy TEXT NOT NULL DEFAULT 'most', seed INTEGER NOT NULL DEFAULT 0);
INSERT INTO "runs" VALUES(1,7,'open','home,competence,course-rank+time-rank',1,NULL,1797870080.0,1.79787473373189377783e+09,'published','','',0.0,NULL,'most',7);
INSERT INTO "runs" VALUES(2,9,'confirmed','home,competence,course-rank+time-rank',1,NULL,1797870100.0,1.79787473384446477887e+09,'published','','',0.0,NULL,'most',7);
INSERT INTO "runs" VALUES(3,13,'confirmed','home,competence,course-rank+time-rank',1,NULL,1797870130.0,1.79787473404535293576e+09,'published','','',0.0,NULL,'most',7);
INSERT INTO "runs" VALUES(4,16,'confirmed','home,competence,course-rank+time-rank',1,NULL,1797870150.0,1.79787473419680356983e+09,'published','','',0.0,NULL,'most',7);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO "settings" VALUES('home_approval','true');
INSERT INTO "settings" VALUES('id','"37c29a67a843fbf53eeacbd164ce9101"');
INSERT INTO "settings" VALUES('mail','true');
INSERT INTO "settings" VALUES('name','"Synthetic term"');
INSERT INTO "settings" VALUES('phase','"confirmed"');
INSERT INTO "settings" VALUES('seed','7');
INSERT INTO "settings" VALUES('url','"http://127.0.0.1:8080"');
INSERT INTO "settings" VALUES('usual_registration','"proven"');
INSERT INTO "settings" VALUES('zone','"Asia/Jakarta"');
CREATE TABLE tallies (kind TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO "tallies" VALUES('classes',3);
INSERT INTO "tallies" VALUES('courses',2);
INSERT INTO "tallies" VALUES('lecturers',3);
INSERT INTO "tallies" VALUES('quotas',1);
INSERT INTO "tallies" VALUES('students',3);
INSERT INTO "tallies" VALUES('timeslots',3);
CREATE TABLE timetables (
    id INTEGER PRIMARY KEY REFERENCES drafts,
    name TEXT NOT NULL,
    notices TEXT NOT NULL,
    since INTEGER,
    until INTEGER,
    busy BLOB,
    plan BLOB,
    archive BLOB,
    source BLOB
);
CREATE TABLE tokens (
    hash BLOB PRIMARY KEY,
    purpose TEXT NOT NULL,
    role TEXT NOT NULL,
    subject TEXT NOT NULL,
    created REAL NOT NULL,
    expires REAL
) WITHOUT ROWID;
INSERT INTO "tokens" VALUES(X'43028847679D94C1B42BC6E5B3746F83CB50E329B0B2E5BDA52F4DF70B457D02','session','student','s3',1797870070.0,1800462070.0);
INSERT INTO "tokens" VALUES(X'7E8684A4E181D9F60270B0CB4DAE2929049ACA9ECF6B31AE3B10B9F7FD5F8801','api','api','north',1797870050.0,NULL);
INSERT INTO "tokens" VALUES(X'854B8D99E1B7F094F839F746454B9651C01ABEF247287B36DA58FDC8AFCA4DF1','link','coordinator','north@north.example',1797870040.0,1798474840.0);
INSERT INTO "tokens" VALUES(X'E1E41B13D22F0BA1D33ECBACCE91E584F4FEBC8DAC9B65C4795AF8C849D33B9E','link','student','s1',1797870030.0,NULL);
INSERT INTO "tokens" VALUES(X'FBBEAC9AA9448C85C7FAC5976C748B1F4CFA815FBD36C0AD57E4392B6BF53035','link','student','s3',1797870070.0,NULL);
CREATE TABLE universities (
    name TEXT PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    spellings TEXT NOT NULL,
    domains TEXT NOT NULL,
    zone TEXT NOT NULL,
    merged_codes TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO "universities" VALUES('North','NORTH','[]','[]','','[]');
INSERT INTO "universities" VALUES('South','SOUTH','[]','[]','','[]');
CREATE TABLE upload_files (
    upload INTEGER NOT NULL REFERENCES uploads ON DELETE CASCADE,
    name TEXT NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (upload, name)
);
CREATE TABLE uploads (id INTEGER PRIMARY KEY AUTOINCREMENT, at REAL NOT NULL, says TEXT NOT NULL, university TEXT NOT NULL DEFAULT '');
CREATE TABLE vacancies (class TEXT PRIMARY KEY, lecturer TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO "vacancies" VALUES('DB-mon-l1','l1');
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE INDEX events_by_urgency ON events (urgency, revision);
CREATE UNIQUE INDEX records_now ON records (kind, key) WHERE until IS NULL;
CREATE INDEX tokens_by_holder ON tokens (role, subject);
CREATE TRIGGER releases_are_immutable
BEFORE UPDATE OF number, at, revision, phase, prefer, exchange, version, restores, summary, reasons, prices ON releases
BEGIN SELECT RAISE(ABORT, 'A release cannot be changed.'); END;
CREATE INDEX classes_by_course ON classes (course, position, id, until);
CREATE INDEX classes_by_lecturer ON classes (lecturer, until);
CREATE INDEX drafts_by_status ON drafts (status);
CREATE INDEX drafts_by_purpose ON drafts (purpose, release);
CREATE TRIGGER catalogue_grows AFTER INSERT ON records WHEN NEW.kind IN ('timeslots', 'courses')
BEGIN UPDATE catalogue SET stamp = randomblob(16); END;
CREATE TRIGGER catalogue_shrinks AFTER UPDATE ON records WHEN NEW.kind IN ('timeslots', 'courses')
BEGIN UPDATE catalogue SET stamp = randomblob(16); END;
CREATE TRIGGER tally_up AFTER INSERT ON records WHEN NEW.until IS NULL
BEGIN INSERT INTO tallies VALUES (NEW.kind, 1) ON CONFLICT DO UPDATE SET count = count + 1; END;
CREATE TRIGGER tally_down AFTER UPDATE OF until ON records WHEN OLD.until IS NULL AND NEW.until IS NOT NULL
BEGIN UPDATE tallies SET count = count - 1 WHERE kind = NEW.kind; END;
CREATE INDEX conversations_by_age ON conversations (expires);
CREATE INDEX records_by_email ON records (lower(json_extract(data, '$.email'))) WHERE until IS NULL;
CREATE INDEX attempts_by_age ON attempts (until);
CREATE INDEX records_by_folded_id ON records (kind, substr(search, 1, length(key))) WHERE until IS NULL;
CREATE INDEX tokens_by_age ON tokens (expires) WHERE expires IS NOT NULL;
CREATE INDEX seats_by_class ON outcomes (class, until) WHERE class IS NOT NULL;
CREATE INDEX misses_by_course ON outcomes (course, student, reason, until) WHERE reason IS NOT NULL;
CREATE INDEX records_by_start ON records (since);
CREATE INDEX records_by_end ON records (until) WHERE until IS NOT NULL;
CREATE INDEX events_of_undoing ON events (key) WHERE action = 'undo';
CREATE INDEX events_of_phases ON events (revision) WHERE action = 'move';
CREATE INDEX outbox_by_due ON outbox (kind, due);
CREATE INDEX outbox_by_message ON outbox (message) WHERE message <> 0;
CREATE TRIGGER message_is_over AFTER DELETE ON outbox
WHEN OLD.message <> 0 AND NOT EXISTS (SELECT 1 FROM outbox WHERE message = OLD.message AND message <> 0)
BEGIN UPDATE messages SET title = '', text = '', address = '' WHERE id = OLD.message; END;
CREATE TRIGGER held_until_changed AFTER INSERT ON records WHEN NEW.kind IN ('students', 'lecturers')
BEGIN
    UPDATE outbox SET due = 0 WHERE role = iif(NEW.kind = 'students', 'student', 'lecturer') AND subject = NEW.key
    AND due IS NULL AND error = '';
END;
CREATE TRIGGER held_until_proven AFTER UPDATE OF unproven ON contacts
BEGIN UPDATE outbox SET due = 0 WHERE role = NEW.role AND subject = NEW.subject AND due IS NULL AND error = ''; END;
CREATE INDEX people_in_name_order ON people (role, name);
CREATE INDEX people_in_university_order ON people (role, university, name);
CREATE INDEX contacts_unproven ON contacts (role, subject, unproven) WHERE unproven <> '';
CREATE VIEW people_of_records AS
SELECT iif(kind = 'students', 'student', 'lecturer') AS role, key, kind, since,
    coalesce(nullif(json_extract(data, '$.name'), ''), key), json_extract(data, '$.university'),
    CASE WHEN json_array_length(data, '$.courses') THEN 'given'
         WHEN (SELECT action FROM records AS earlier JOIN events ON revision = earlier.until
               WHERE earlier.kind = own.kind AND earlier.key = own.key AND json_array_length(earlier.data, '$.courses')
               ORDER BY earlier.since DESC LIMIT 1) = 'withdraw' THEN 'withdrawn'
         ELSE 'none' END,
    search
FROM records AS own
WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting')
    AND NOT (kind = 'lecturers' AND key GLOB 'TBA-*' AND json_extract(data, '$.name') = ''
             AND json_extract(data, '$.email') = '' AND json_array_length(data, '$.courses') = 0);
CREATE TRIGGER people_come AFTER INSERT ON records WHEN NEW.kind IN ('students', 'lecturers', 'waiting')
BEGIN REPLACE INTO people SELECT * FROM people_of_records WHERE kind = NEW.kind AND key = NEW.key AND since = NEW.since; END;
CREATE TRIGGER people_go AFTER UPDATE OF until ON records
WHEN OLD.until IS NULL AND NEW.until IS NOT NULL AND NEW.kind IN ('students', 'lecturers', 'waiting')
BEGIN DELETE FROM people WHERE role = iif(NEW.kind = 'students', 'student', 'lecturer') AND key = NEW.key AND kind = NEW.kind; END;
CREATE INDEX events_of_attention ON events (action, revision) WHERE action IN ('agree', 'alert', 'dismiss', 'tell_apart');
CREATE INDEX people_by_name ON records
    (lower(nullif(json_extract(data, '$.name'), '') || ';' || json_extract(data, '$.university')))
    WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting');
CREATE INDEX people_by_bare_id ON records (ltrim(lower(key), '0'))
    WHERE until IS NULL AND kind IN ('students', 'lecturers', 'waiting');
CREATE VIEW log AS SELECT * FROM events;
CREATE INDEX accounts_by_account ON accounts (account);
CREATE INDEX arrivals_by_age ON arrivals (expires);
CREATE INDEX admissions_now ON admissions (state, student, course, until) WHERE until IS NULL;
CREATE INDEX admissions_by_start ON admissions (since);
CREATE INDEX admissions_by_end ON admissions (until) WHERE until IS NOT NULL;
CREATE TRIGGER admissions_follow AFTER INSERT ON records
WHEN NEW.kind = 'students' AND (EXISTS (SELECT 1 FROM settings WHERE name = 'home_approval' AND value = 'true')
                                OR EXISTS (SELECT 1 FROM admissions WHERE student = NEW.key))
BEGIN
    UPDATE admissions SET until = NEW.since WHERE student = NEW.key AND until IS NULL AND (
        SELECT CASE
            WHEN course <> '' AND course NOT IN (SELECT value FROM json_each(NEW.data, '$.courses')) THEN 1
            WHEN old.key IS NULL THEN action <> 'undo' AND admissions.since < NEW.since
            WHEN actor GLOB 'student:*' THEN course <> '' AND
                lower(json_extract(old.data, '$.university')) NOT IN ('', lower(json_extract(NEW.data, '$.university')))
            ELSE course = '' AND lower(json_extract(old.data, '$.email')) <> lower(json_extract(NEW.data, '$.email'))
        END
        FROM events LEFT JOIN records AS old ON old.kind = 'students' AND old.key = NEW.key AND old.until = NEW.since
        WHERE revision = NEW.since
    );
    REPLACE INTO admissions (student, course, since, state)
    SELECT NEW.key, asked.value, NEW.since, iif(actor GLOB 'student:*', 'waiting', 'approved')
    FROM settings, events, json_each(NEW.data, '$.courses') AS asked
    WHERE name = 'home_approval' AND settings.value = 'true' AND revision = NEW.since
    AND NOT EXISTS (SELECT 1 FROM admissions WHERE student = NEW.key AND course = asked.value AND until IS NULL);
END;
CREATE INDEX newcomers_by_mailbox ON newcomers (mailbox);
CREATE INDEX newcomers_by_browser ON newcomers (browser);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('outbox',6);
INSERT INTO "sqlite_sequence" VALUES('events',19);
INSERT INTO "sqlite_sequence" VALUES('runs',4);
COMMIT;
