-- The twin of words.intj.
local syllables = {"ka", "lo", "mi", "ne", "ru", "sa", "to", "vi"}

---@param n integer
---@return string
local function spell(n)
  local last = syllables[n % 8 + 1]
  if n < 8 then return last end
  return spell(n // 8) .. last
end

local words = {} ---@type string[]
for i = 0, 999999 do words[i + 1] = spell(i * i % 4999) end
local text = table.concat(words, " ")

local counts = {} ---@type table<string, integer>
for word in text:gmatch("[^ ]+") do
  local key = word:upper()
  counts[key] = (counts[key] or 0) + 1
end

local total = 0
for word, count in pairs(counts) do total = total + 1 + #word * count end
print(total)
