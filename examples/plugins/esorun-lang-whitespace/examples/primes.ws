(Prints_the_primes_below_50_with_a_sieve_in_the_heap)push_1   	
label_next
   
push_1   	
add	   dup 
 push_50   		  	 
sub	  	jz_done
	 	
dup 
 retrieve			jz_prime
	 	 
jump_next
 
 
label_prime
  	 
dup 
 printn	
 	push_10   	 	 
printc	
  dup 
 dup 
 mul	  
label_cross
  		
push_49   		   	
copy_1 	  	
sub	  	jn_crossed
			  
dup 
 push_1   	
store		 copy_1 	  	
add	   jump_cross
 
		
label_crossed
  	  
drop 

jump_next
 
 
label_done
  	
end


