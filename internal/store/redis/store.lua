-- Every change to the board is one call of this script, and so happens whole.
--
--   starhash:nodes          set     every node that has not been cleared away
--   starhash:lease:NODE     string  leaving, left, or serving and a line for each bound account; it lapses when the node falls silent
--   starhash:ousted:NODE    string  set once other nodes have begun to take its sessions
--   starhash:owned:NODE     set     the names of its sessions
--   starhash:inbox:NODE     list    parcels: a kind, the copy's length in hex, the copy, a message
--   starhash:session:NAME   hash    owner, born, copy
--   starhash:dial:NAME      string  the node that has lately acted on a dial
local me = ARGV[2]
-- In seconds, and longer than any session waits for an answer.
local lifetime = 5400
local sweep = 500

local function key(kind, name) return 'starhash:' .. kind .. ':' .. name end

local function post(node, kind, copy, message)
  redis.call('RPUSH', key('inbox', node), kind .. string.format('%08x', #copy) .. copy .. message)
  redis.call('EXPIRE', key('inbox', node), lifetime)
end

local function own(node, name, born, copy)
  redis.call('HSET', key('session', name), 'owner', node, 'born', born, 'copy', copy)
  redis.call('EXPIRE', key('session', name), lifetime)
  redis.call('SADD', key('owned', node), name)
end

local function session(name)
  return unpack(redis.call('HMGET', key('session', name), 'owner', 'born', 'copy'))
end

-- Gateways reuse names. Of two sessions with one name, the later is the real one.
local function claim(name, born)
  local owner, theirs, copy = session(name)
  if not owner then return 'done' end
  if tonumber(theirs) > tonumber(born) then return 'replaced' end
  if owner ~= me then
    if theirs == born then return 'moved' end
    redis.call('SREM', key('owned', owner), name)
    post(owner, 'r', copy, '')
  end
  return 'done'
end

local calls = {}

function calls.keep(name, born, copy)
  local verdict = claim(name, born)
  if verdict == 'done' then own(me, name, born, copy) end
  return verdict
end

function calls.give(node, name, born, copy, message)
  local verdict = claim(name, born)
  if verdict ~= 'done' then return verdict end
  if string.sub(redis.call('GET', key('lease', node)) or '', 1, 7) ~= 'serving' then node = me end
  redis.call('SREM', key('owned', me), name)
  own(node, name, born, copy)
  post(node, 'g', copy, message)
  return 'done'
end

function calls.forget(name, born)
  local owner, theirs = session(name)
  if owner == me and theirs == born then
    redis.call('DEL', key('session', name))
    redis.call('SREM', key('owned', me), name)
  end
  return 'done'
end

function calls.forward(name, message)
  local owner = session(name)
  if not owner then return 'unknown' end
  post(owner, 'm', '', message)
  return 'done'
end

function calls.post(node, message)
  post(node, 'm', '', message)
  return 'done'
end

-- A node that is not serving is sent nothing: it would only pass the dial back.
function calls.dial(name, milliseconds, message)
  local owner = redis.call('GET', key('dial', name))
  if not owner or owner == me then
    redis.call('SET', key('dial', name), me, 'PX', milliseconds)
    return 'done'
  end
  if string.sub(redis.call('GET', key('lease', owner)) or '', 1, 7) == 'serving' then post(owner, 'm', '', message) end
  return 'moved'
end

-- Returns each other node, followed by its lease.
function calls.renew(state, milliseconds)
  redis.call('SET', key('lease', me), state, 'PX', milliseconds)
  redis.call('SADD', 'starhash:nodes', me)
  local others = {}
  for _, node in ipairs(redis.call('SMEMBERS', 'starhash:nodes')) do
    if node ~= me then
      table.insert(others, node)
      table.insert(others, redis.call('GET', key('lease', node)) or '')
    end
  end
  return others
end

-- Takes over some sessions of a node that has gone, or deletes copies that are out of date.
function calls.clear(node, how)
  if node ~= me then
    if (redis.call('GET', key('lease', node)) or 'left') ~= 'left' then return 'done' end
    redis.call('SET', key('ousted', node), '1', 'EX', 86400)
  end
  local names = redis.call('SPOP', key('owned', node), sweep)
  for _, name in ipairs(names) do
    local owner, born, copy = session(name)
    if owner == node and how == 'adopt' then
      own(me, name, born, copy)
      post(me, 'a', copy, '')
    elseif owner == node then
      redis.call('DEL', key('session', name))
    end
  end
  if #names == sweep then return 'more' end
  if how == 'adopt' then
    for _, parcel in ipairs(redis.call('LRANGE', key('inbox', node), 0, -1)) do
      -- The sessions that were on their way to it were among its own.
      local length = tonumber(string.sub(parcel, 2, 9), 16)
      if #parcel > 9 + length then post(me, 'm', '', string.sub(parcel, 10 + length)) end
    end
  end
  redis.call('DEL', key('inbox', node), key('lease', node))
  redis.call('SREM', 'starhash:nodes', node)
  return 'done'
end

if redis.call('EXISTS', key('ousted', me)) == 1 then return redis.error_reply('OUSTED by another node') end
return calls[ARGV[1]](unpack(ARGV, 3))
