CREATE TABLE user (
    id INTEGER PRIMARY KEY,
    email TEXT NOT NULL UNIQUE,
    username TEXT NOT NULL UNIQUE,
    password TEXT NOT NULL,
    bio TEXT NOT NULL DEFAULT '',
    image TEXT NOT NULL DEFAULT '',
    token TEXT NOT NULL UNIQUE DEFAULT (hex(randomblob(24)))
);
CREATE TABLE follow (
    follower INTEGER NOT NULL REFERENCES user,
    followed INTEGER NOT NULL REFERENCES user,
    PRIMARY KEY (follower, followed)
);
CREATE TABLE article (
    id INTEGER PRIMARY KEY,
    author_id INTEGER NOT NULL REFERENCES user,
    slug TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    description TEXT NOT NULL,
    body TEXT NOT NULL,
    tag_list TEXT NOT NULL,
    created_at TEXT NOT NULL DEFAULT (datetime('subsec')),
    updated_at TEXT NOT NULL DEFAULT (datetime('subsec'))
);
CREATE TABLE favorite (
    user_id INTEGER NOT NULL REFERENCES user,
    article_id INTEGER NOT NULL REFERENCES article ON DELETE CASCADE,
    PRIMARY KEY (user_id, article_id)
);
CREATE TABLE comment (
    id INTEGER PRIMARY KEY,
    article_id INTEGER NOT NULL REFERENCES article ON DELETE CASCADE,
    author_id INTEGER NOT NULL REFERENCES user,
    body TEXT NOT NULL,
    created_at TEXT NOT NULL DEFAULT (datetime('subsec')),
    updated_at TEXT NOT NULL DEFAULT (datetime('subsec'))
);
