-- The twin of primes.intj.
---@param n integer
---@return boolean
local function is_prime(n)
  local d = 2
  while d * d <= n and n % d ~= 0 do d = d + 1 end
  return d * d > n
end

---@param n integer
---@return integer
local function collatz(n)
  local steps = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  return steps
end

local primes = {} ---@type integer[]
for n = 2, 399999 do
  if is_prime(n) then primes[#primes + 1] = n end
end
local longest = 0
for _, p in ipairs(primes) do longest = math.max(longest, collatz(p)) end
print(longest)
