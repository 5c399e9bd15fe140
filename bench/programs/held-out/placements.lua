-- The twin of placements.intj, with the same higher-order functions.
local size = 10

---@param from integer
---@param to integer
---@return integer[]
local function range(from, to)
  local numbers = {}
  for n = from, to - 1 do numbers[#numbers + 1] = n end
  return numbers
end

---@generic T, U
---@param items T[]
---@param change fun(item: T): U
---@return U[]
local function map(items, change)
  local changed = {}
  for i = 1, #items do changed[i] = change(items[i]) end
  return changed
end

---@generic T
---@param items T[]
---@param test fun(item: T): boolean
---@return T[]
local function filter(items, test)
  local kept = {}
  for i = 1, #items do
    if test(items[i]) then kept[#kept + 1] = items[i] end
  end
  return kept
end

---@generic T
---@param items T[]
---@param test fun(item: T): boolean
---@return boolean
local function all(items, test)
  for i = 1, #items do
    if not test(items[i]) then return false end
  end
  return true
end

---@generic T
---@param lists T[][]
---@return T[]
local function flatten(lists)
  local flat = {}
  for _, list in ipairs(lists) do table.move(list, 1, #list, #flat + 1, flat) end
  return flat
end

local columns = range(0, size)

---@param placements integer[][]
---@param row integer
---@return integer[][]
local function extend(placements, row)
  local rows = range(0, row)
  return flatten(map(placements, function(placed)
    local free = filter(columns, function(column)
      return all(rows, function(earlier)
        local distance = math.abs(column - placed[earlier + 1])
        return distance ~= 0 and distance ~= row - earlier
      end)
    end)
    return map(free, function(column)
      local longer = { table.unpack(placed) }
      longer[row + 1] = column
      return longer
    end)
  end))
end

local total = 0
for _ = 1, 5 do
  local placements = { {} }
  for _, row in ipairs(columns) do placements = extend(placements, row) end
  total = total + #placements
end
print(total)
