-- A class as the first schema stored it. Every later release must open this, so it never changes.
BEGIN TRANSACTION;
CREATE TABLE alembic_version ( version_num VARCHAR(32) NOT NULL, CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num) );
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE assignments ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, course_id INTEGER NOT NULL, title TEXT NOT NULL, seed BIGINT NOT NULL, opens_at DOUBLE, due_at DOUBLE, release_at DOUBLE, attempt_limit INTEGER, counts TEXT NOT NULL, hint_penalty DOUBLE NOT NULL, late_penalty DOUBLE, CONSTRAINT fk_assignments_course_id FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE );
INSERT INTO "assignments" VALUES(1,1.90913400183472728721e+09,1,'Week 1',963841231,NULL,1909479600.0,NULL,NULL,'best',10.0,NULL);
CREATE TABLE attempts ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, nonce TEXT NOT NULL, text TEXT NOT NULL, lang TEXT NOT NULL, earlier JSON NOT NULL, hints INTEGER NOT NULL, verdict TEXT NOT NULL, score DOUBLE NOT NULL, overruns INTEGER NOT NULL, leased_until DOUBLE NOT NULL, student_id INTEGER NOT NULL, item_id INTEGER NOT NULL, part TEXT NOT NULL, CONSTRAINT fk_attempts_item_id FOREIGN KEY(item_id) REFERENCES items (id) ON DELETE CASCADE, CONSTRAINT fk_attempts_student_id FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE, CONSTRAINT uq_attempts_student_id_nonce UNIQUE (student_id, nonce) );
INSERT INTO "attempts" VALUES(1,1.90913400237834191327e+09,'9152496691c6ab72','λ²/(λ+μ)²','en','{}',1,'correct',1.0,0,1.90913400737834191324e+09,1,1,'a');
INSERT INTO "attempts" VALUES(2,1.90913400245086359984e+09,'de6d9b5ef27a0e94','λ+4711','en','{"a": "\u03bb\u00b2/(\u03bb+\u03bc)\u00b2"}',0,'incorrect',0.0,0,1.90913400745086359981e+09,1,1,'b');
INSERT INTO "attempts" VALUES(3,1.90913400258814692491e+09,'70cf219ca04bdb18','λ²/(λ+μ)²','en','{}',1,'correct',1.0,0,1.90913400758814692497e+09,2,1,'a');
INSERT INTO "attempts" VALUES(4,1.90913400261399483683e+09,'306c28530dfbeeae','λ+4712','en','{"a": "\u03bb\u00b2/(\u03bb+\u03bc)\u00b2"}',0,'incorrect',0.0,0,1.9091340076139948368e+09,2,1,'b');
CREATE TABLE contests ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, attempt_id INTEGER NOT NULL, reason TEXT NOT NULL, author_id INTEGER, reply TEXT, CONSTRAINT fk_contests_attempt_id FOREIGN KEY(attempt_id) REFERENCES attempts (id) ON DELETE CASCADE, CONSTRAINT fk_contests_author_id FOREIGN KEY(author_id) REFERENCES instructors (id), CONSTRAINT uq_contests_attempt_id UNIQUE (attempt_id) );
INSERT INTO "contests" VALUES(1,1.90913400253617739675e+09,2,'Reason 1',NULL,NULL);
INSERT INTO "contests" VALUES(2,1.90913400267932987213e+09,4,'Reason 2',NULL,NULL);
CREATE TABLE courses ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, name TEXT NOT NULL, time_zone TEXT NOT NULL, closes_practice BOOLEAN NOT NULL, closes_workbench BOOLEAN NOT NULL );
INSERT INTO "courses" VALUES(1,1.90913400021008372309e+09,'Reliability','Europe/Lisbon',0,0);
CREATE TABLE exercises ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, course_id INTEGER NOT NULL, name TEXT NOT NULL, origin TEXT, CONSTRAINT fk_exercises_course_id FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE, CONSTRAINT uq_exercises_course_id_name UNIQUE (course_id, name) );
INSERT INTO "exercises" VALUES(1,1.90913400169409656521e+09,1,'pumps',NULL);
CREATE TABLE extensions ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, student_id INTEGER NOT NULL, assignment_id INTEGER NOT NULL, due_at DOUBLE, extra_attempts INTEGER NOT NULL, CONSTRAINT fk_extensions_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id) ON DELETE CASCADE, CONSTRAINT fk_extensions_student_id FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE, CONSTRAINT uq_extensions_student_id_assignment_id UNIQUE (student_id, assignment_id) );
INSERT INTO "extensions" VALUES(1,1.90913400255364227291e+09,1,1,1909566000.0,0);
INSERT INTO "extensions" VALUES(2,1.90913400269263505929e+09,2,1,1909566000.0,0);
CREATE TABLE hints ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, number INTEGER NOT NULL, student_id INTEGER NOT NULL, item_id INTEGER NOT NULL, part TEXT NOT NULL, CONSTRAINT fk_hints_item_id FOREIGN KEY(item_id) REFERENCES items (id) ON DELETE CASCADE, CONSTRAINT fk_hints_student_id FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE, CONSTRAINT uq_hints_student_id_item_id_part_number UNIQUE (student_id, item_id, part, number) );
INSERT INTO "hints" VALUES(1,1.90913400236157703403e+09,1,1,1,'a');
INSERT INTO "hints" VALUES(2,1.90913400258153057101e+09,1,2,1,'a');
CREATE TABLE instructors ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, email TEXT NOT NULL, name TEXT NOT NULL, password_hash TEXT NOT NULL, CONSTRAINT uq_instructors_email UNIQUE (email) );
INSERT INTO "instructors" VALUES(1,1.90913400017555403703e+09,'instructor1@example.org','Instructor 1','scrypt:32768:8:1$kRQM02vPGUcIXrZf$056e3d66ae65b2f8ff5fe405eedbe8df1a51be65d7e4ca225e1d2b7fc037dacce2b026f0b5a0d39991014cb69d34d8d88de275bc5cc4c9d08819cc848b8db3d6');
CREATE TABLE items ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, assignment_id INTEGER NOT NULL, revision_id INTEGER NOT NULL, proposed_id INTEGER, CONSTRAINT fk_items_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id) ON DELETE CASCADE, CONSTRAINT fk_items_proposed_id FOREIGN KEY(proposed_id) REFERENCES revisions (id) ON DELETE CASCADE, CONSTRAINT fk_items_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id) ON DELETE CASCADE );
INSERT INTO "items" VALUES(1,1.9091340018421461582e+09,1,1,NULL);
CREATE TABLE marks ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, attempt_id INTEGER NOT NULL, revision_id INTEGER NOT NULL, author_id INTEGER, applied_at DOUBLE, verdict TEXT NOT NULL, score DOUBLE NOT NULL, message TEXT NOT NULL, diagnosis TEXT, first_wrong_line INTEGER, mathml TEXT, likeness TEXT, CONSTRAINT fk_marks_attempt_id FOREIGN KEY(attempt_id) REFERENCES attempts (id) ON DELETE CASCADE, CONSTRAINT fk_marks_author_id FOREIGN KEY(author_id) REFERENCES instructors (id), CONSTRAINT fk_marks_revision_id FOREIGN KEY(revision_id) REFERENCES revisions (id) ON DELETE CASCADE );
INSERT INTO "marks" VALUES(1,1.90913400240685129163e+09,1,1,NULL,1.90913400240597677225e+09,'correct',1.0,'Your answer is right.',NULL,NULL,'<math displaystyle="true"><mrow><mfrac><mrow><msup><mrow><mi>λ</mi></mrow><mrow><mn>2</mn></mrow></msup></mrow><mrow><msup><mrow><mrow><mo stretchy="false">(</mo><mi>λ</mi><mo>+</mo><mi>μ</mi><mo stretchy="false">)</mo></mrow></mrow><mrow><mn>2</mn></mrow></msup></mrow></mfrac></mrow></math>',NULL);
INSERT INTO "marks" VALUES(2,1.90913400251392078397e+09,2,1,NULL,1.90913400251360893247e+09,'incorrect',0.0,'The dimensions do not fit: only like quantities can be added, and the result must have the right unit.','wrong_dimension',NULL,'<math displaystyle="true"><mrow><mi>λ</mi><mo>+</mo><mn>4711</mn></mrow></math>','bf8482cb44a9f1d72615f69926124689');
INSERT INTO "marks" VALUES(3,1.90913400259627223012e+09,3,1,NULL,1.90913400259599161153e+09,'correct',1.0,'Your answer is right.',NULL,NULL,'<math displaystyle="true"><mrow><mfrac><mrow><msup><mrow><mi>λ</mi></mrow><mrow><mn>2</mn></mrow></msup></mrow><mrow><msup><mrow><mrow><mo stretchy="false">(</mo><mi>λ</mi><mo>+</mo><mi>μ</mi><mo stretchy="false">)</mo></mrow></mrow><mrow><mn>2</mn></mrow></msup></mrow></mfrac></mrow></math>',NULL);
INSERT INTO "marks" VALUES(4,1.90913400265725851064e+09,4,1,NULL,1.90913400265695857999e+09,'incorrect',0.0,'The dimensions do not fit: only like quantities can be added, and the result must have the right unit.','wrong_dimension',NULL,'<math displaystyle="true"><mrow><mi>λ</mi><mo>+</mo><mn>4712</mn></mrow></math>','c703b4a873851b965e4ff4ae5fb46c59');
CREATE TABLE overrides ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, author_id INTEGER NOT NULL, points DOUBLE, reason TEXT NOT NULL, student_id INTEGER NOT NULL, item_id INTEGER NOT NULL, part TEXT NOT NULL, CONSTRAINT fk_overrides_author_id FOREIGN KEY(author_id) REFERENCES instructors (id), CONSTRAINT fk_overrides_item_id FOREIGN KEY(item_id) REFERENCES items (id) ON DELETE CASCADE, CONSTRAINT fk_overrides_student_id FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE );
INSERT INTO "overrides" VALUES(1,1.90913400254545569416e+09,1,1.0,'Override 1',1,1,'c');
INSERT INTO "overrides" VALUES(2,1.90913400268632745745e+09,1,1.0,'Override 2',2,1,'c');
CREATE TABLE revisions ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, exercise_id INTEGER NOT NULL, author_id INTEGER NOT NULL, text TEXT NOT NULL, outline JSON NOT NULL, CONSTRAINT fk_revisions_author_id FOREIGN KEY(author_id) REFERENCES instructors (id), CONSTRAINT fk_revisions_exercise_id FOREIGN KEY(exercise_id) REFERENCES exercises (id) ON DELETE CASCADE );
INSERT INTO "revisions" VALUES(1,1.90913400169927859311e+09,1,1,'title: Two pumps
statement: Each fails at $lambda$ = {lambda}, and takes {r} to repair.
parameters:
  lambda: {value: 4 /year, from: 3, to: 8, step: 0.1}
  r: {value: 3 days, from: 2, to: 9, step: 0.5}
model: {kind: blocks, system: "parallel(A, B)", each: {failure_rate: lambda, repair_time: r}}
parts:
  - {ask: unavailability, points: 2}
  - {ask: frequency, points: 2}
  - {text: "Is a third pump worth its price?", comment: "It depends on the cost of an outage."}
','{"title": {"en": "Two pumps", "pt": "Two pumps"}, "parts": [{"id": "a", "points": 2.0, "marked": true, "steps": true}, {"id": "b", "points": 2.0, "marked": true, "steps": true}, {"id": "c", "points": 1.0, "marked": false, "steps": false}]}');
CREATE TABLE sign_in_tries ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, source TEXT NOT NULL );
INSERT INTO "sign_in_tries" VALUES(1,1.90913400270376968376e+09,'557ee413aa0375b193694a3bfcad333bf6c423474cd65f54d27990c35b4b3a84');
CREATE TABLE students ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, course_id INTEGER NOT NULL, identity TEXT NOT NULL, name TEXT NOT NULL, number TEXT NOT NULL, email TEXT NOT NULL, joined_at DOUBLE, CONSTRAINT fk_students_course_id FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE );
INSERT INTO "students" VALUES(1,1.90913400172329068187e+09,1,'1001','Student 1','1001','student1@example.org',1.90913400174885869026e+09);
INSERT INTO "students" VALUES(2,1.90913400172329211241e+09,1,'1002','Student 2','1002','student2@example.org',1.90913400181260037424e+09);
CREATE TABLE teaching ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, course_id INTEGER NOT NULL, instructor_id INTEGER NOT NULL, CONSTRAINT fk_teaching_course_id FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE, CONSTRAINT fk_teaching_instructor_id FOREIGN KEY(instructor_id) REFERENCES instructors (id) ON DELETE CASCADE, CONSTRAINT uq_teaching_course_id_instructor_id UNIQUE (course_id, instructor_id) );
INSERT INTO "teaching" VALUES(1,1.90913400021190524102e+09,1,1);
CREATE TABLE tokens ( id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, created_at DOUBLE NOT NULL, kind TEXT NOT NULL, digest TEXT NOT NULL, label TEXT NOT NULL, expires_at DOUBLE, instructor_id INTEGER, student_id INTEGER, course_id INTEGER, CONSTRAINT fk_tokens_course_id FOREIGN KEY(course_id) REFERENCES courses (id) ON DELETE CASCADE, CONSTRAINT fk_tokens_instructor_id FOREIGN KEY(instructor_id) REFERENCES instructors (id) ON DELETE CASCADE, CONSTRAINT fk_tokens_student_id FOREIGN KEY(student_id) REFERENCES students (id) ON DELETE CASCADE, CONSTRAINT uq_tokens_digest UNIQUE (digest) );
INSERT INTO "tokens" VALUES(3,1.90913400172462129587e+09,'link','185312ef4be76331e0922e238c8b668eb66e9e39a8a94b7d43d2532602e9b25e','',NULL,NULL,1,NULL);
INSERT INTO "tokens" VALUES(4,1.90913400172462296485e+09,'link','8f9f99cbd7b6d4112b876a6859e441d6a383f05d6a892588dba356c1942cdc7f','',NULL,NULL,2,NULL);
CREATE INDEX ix_sign_in_tries_source ON sign_in_tries (source);
CREATE INDEX ix_assignments_course_id ON assignments (course_id);
CREATE INDEX ix_exercises_course_id ON exercises (course_id);
CREATE INDEX ix_students_course_id ON students (course_id);
CREATE INDEX ix_teaching_course_id ON teaching (course_id);
CREATE INDEX ix_teaching_instructor_id ON teaching (instructor_id);
CREATE INDEX ix_extensions_assignment_id ON extensions (assignment_id);
CREATE INDEX ix_extensions_student_id ON extensions (student_id);
CREATE INDEX ix_revisions_exercise_id ON revisions (exercise_id);
CREATE INDEX ix_tokens_course_id ON tokens (course_id);
CREATE INDEX ix_tokens_instructor_id ON tokens (instructor_id);
CREATE INDEX ix_tokens_student_id ON tokens (student_id);
CREATE INDEX ix_items_assignment_id ON items (assignment_id);
CREATE INDEX ix_items_proposed_id ON items (proposed_id);
CREATE INDEX ix_items_revision_id ON items (revision_id);
CREATE INDEX ix_attempts_item_id ON attempts (item_id);
CREATE INDEX ix_attempts_student_id ON attempts (student_id);
CREATE INDEX ix_attempts_verdict ON attempts (verdict);
CREATE INDEX ix_hints_item_id ON hints (item_id);
CREATE INDEX ix_hints_student_id ON hints (student_id);
CREATE INDEX ix_overrides_item_id ON overrides (item_id);
CREATE INDEX ix_overrides_student_id ON overrides (student_id);
CREATE INDEX ix_marks_attempt_id ON marks (attempt_id);
CREATE INDEX ix_marks_revision_id ON marks (revision_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('tokens',6);
INSERT INTO "sqlite_sequence" VALUES('instructors',1);
INSERT INTO "sqlite_sequence" VALUES('courses',1);
INSERT INTO "sqlite_sequence" VALUES('teaching',1);
INSERT INTO "sqlite_sequence" VALUES('exercises',1);
INSERT INTO "sqlite_sequence" VALUES('revisions',1);
INSERT INTO "sqlite_sequence" VALUES('students',2);
INSERT INTO "sqlite_sequence" VALUES('assignments',1);
INSERT INTO "sqlite_sequence" VALUES('items',1);
INSERT INTO "sqlite_sequence" VALUES('hints',2);
INSERT INTO "sqlite_sequence" VALUES('attempts',4);
INSERT INTO "sqlite_sequence" VALUES('marks',4);
INSERT INTO "sqlite_sequence" VALUES('contests',2);
INSERT INTO "sqlite_sequence" VALUES('overrides',2);
INSERT INTO "sqlite_sequence" VALUES('extensions',2);
INSERT INTO "sqlite_sequence" VALUES('sign_in_tries',1);
COMMIT;
