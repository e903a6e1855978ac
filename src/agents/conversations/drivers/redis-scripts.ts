// Each request to Redis is one of these scripts, and so happens whole or not at all.
//
// A conversation is three hashes: its head (field: JSON), its events (tag: "ID JSON") and its state (name: JSON). Its
// owner has a sorted set of members by last change, and a set of those that have no time to live yet. A member is the
// conversation's digest followed by its id.

/** KEYS: head, events, state, the owner's members, the owner's unsettled. ARGV: member, id, now, then the script's own. */
const CONVERSATION = `
local head, events, state, members, unsettled = unpack(KEYS)
local member, id, now = ARGV[1], ARGV[2], ARGV[3]
local function begin()
  if redis.call('EXISTS', head) == 1 then return false end
  redis.call('HSET', head, 'id', id, 'title', '""', 'created', now, 'updated', now, 'deleted', 'false')
  return true
end
local function touch()
  for _, key in ipairs({head, events, state}) do redis.call('PERSIST', key) end
  redis.call('ZADD', members, redis.call('HGET', head, 'updated'), member)
  redis.call('SADD', unsettled, member)
end
local function setFields(key, from)
  for i = from, #ARGV, 2 do
    if ARGV[i + 1] == '' then redis.call('HDEL', key, ARGV[i]) else redis.call('HSET', key, ARGV[i], ARGV[i + 1]) end
  end
end
`;

/** Then: fields and values. */
export const UPDATE = `${CONVERSATION}
local before = not begin() and redis.call('HGET', head, 'updated')
setFields(head, 4)
if redis.call('HGET', head, 'updated') ~= before then touch() end`;

/** A sixth key counts ids. Then: tag, JSON, time. */
export const APPEND = `${CONVERSATION}
if redis.call('HEXISTS', events, ARGV[4]) == 1 then return false end
local number = redis.call('INCR', KEYS[6])
redis.call('HSET', events, ARGV[4], string.format('%d ', number) .. ARGV[5])
begin()
redis.call('HSET', head, 'updated', ARGV[6])
touch()
return number`;

/** Then: the first id to keep. */
export const DROP = `${CONVERSATION}
local all = redis.call('HGETALL', events)
for i = 1, #all, 2 do
  if tonumber(string.match(all[i + 1], '^%d+')) < tonumber(ARGV[4]) then redis.call('HDEL', events, all[i]) end
end`;

export const REMOVE = `${CONVERSATION}
redis.call('DEL', head, events, state)
redis.call('ZREM', members, member)
redis.call('SREM', unsettled, member)`;

/** A sixth key is the scope's state. Then: names and values. */
export const SET_STATE = `${CONVERSATION}
setFields(KEYS[6], 4)
local left = redis.call('PTTL', head)
if left > 0 then redis.call('PEXPIRE', state, string.format('%d', left)) end`;

/** KEYS: hashes. */
export const READ = `
local found = {}
for i, key in ipairs(KEYS) do found[i] = redis.call('HGETALL', key) end
return found`;

/** KEYS: members. ARGV: the story's prefix. */
export const LIST = `
local found = {}
for _, member in ipairs(redis.call('ZREVRANGE', KEYS[1], 0, -1)) do
  local head = redis.call('HGETALL', ARGV[1] .. string.sub(member, 1, 64) .. ':head')
  if #head > 0 then found[#found + 1] = head end
end
return found`;

/** KEYS: members, unsettled, the lifetime last given. ARGV: the story's prefix, lifetime or 0, now, members in use. */
export const SETTLE = `
local members, unsettled, given = unpack(KEYS)
local lifetime, now, used = tonumber(ARGV[2]), tonumber(ARGV[3]), {}
local function each(member, ...)
  for _, part in ipairs({':head', ':events', ':state'}) do
    local words = {...}
    table.insert(words, 2, ARGV[1] .. string.sub(member, 1, 64) .. part)
    redis.call(unpack(words))
  end
end
local due = redis.call('SMEMBERS', unsettled)
if (redis.call('GET', given) or '0') ~= ARGV[2] then
  due = redis.call('ZRANGE', members, 0, -1)
  redis.call('SET', given, ARGV[2])
end
for i = 4, #ARGV do
  used[ARGV[i]] = true
  due[#due + 1] = ARGV[i]
end
for _, member in ipairs(due) do
  local updated = redis.call('ZSCORE', members, member)
  if updated and lifetime > 0 and not used[member] then
    each(member, 'PEXPIRE', string.format('%d', updated + lifetime - now))
  else
    each(member, 'PERSIST')
  end
  redis.call(updated and used[member] and 'SADD' or 'SREM', unsettled, member)
end`;
