CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT NOT NULL);

CREATE TABLE book (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL,
    isbn TEXT NOT NULL UNIQUE,
    author_id INTEGER NOT NULL REFERENCES author,
    genre TEXT NOT NULL,
    published TEXT,
    price INTEGER NOT NULL,
    stock INTEGER NOT NULL,
    cost INTEGER,
    version INTEGER NOT NULL
);

CREATE TABLE cover (
    book_id INTEGER PRIMARY KEY REFERENCES book DEFERRABLE INITIALLY DEFERRED,
    media_type TEXT NOT NULL,
    image BLOB NOT NULL
);

WITH RECURSIVE counter (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < 12)
INSERT INTO author SELECT n, 'Author ' || n FROM counter;

WITH RECURSIVE counter (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < 120)
INSERT INTO book
SELECT n, 'Book ' || n, 9780000000000 + n, 1 + (n - 1) % 12,
    CASE n % 3 WHEN 0 THEN 'science' WHEN 1 THEN 'fiction' ELSE 'poetry' END,
    date('2020-01-01', n || ' days'), 1000 + 25 * n, n % 5, 600 + 10 * n, 1
FROM counter;
