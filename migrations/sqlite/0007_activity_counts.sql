-- Activity is counted by the quarter of an hour, as sign-ups are. Clerk reports it to the
-- millisecond, which made a row for every value.
INSERT INTO user_counts (kind, time, users)
SELECT 'active', time / 900000 * 900000, CAST(SUM(users) AS BIGINT) FROM user_counts
WHERE kind = 'active' AND time % 900000 <> 0 AND users <> 0
GROUP BY time / 900000 * 900000
ON CONFLICT (kind, time) DO UPDATE SET users = user_counts.users + excluded.users;
DELETE FROM user_counts WHERE kind = 'active' AND time % 900000 <> 0;
